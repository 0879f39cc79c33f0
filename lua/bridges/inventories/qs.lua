-- No purchases: its event for an added item does not say whether a shop sold it.

---@type InventoryBridge
return {
    itemCatalogue = function()
        return exports['qs-inventory']:GetItemList()
    end,
}
