-- No purchases: none of its documented hooks and events says whether a shop sold an item.

---@type InventoryBridge
return {
    itemCatalogue = function()
        return exports.jaksam_inventory:getStaticItemsList()
    end,
}
