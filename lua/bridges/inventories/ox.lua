local convert = require 'lua.bridges.convert'
local hook = require 'lua.bridges.hook'

-- Not `createItem`, which also runs for a buyer who cannot pay and for items that no shop sold.
local attach, detach = hook({
    resource = 'ox_inventory',
    add = function(handler) return exports.ox_inventory:registerHook('buyItem', handler) end,
    remove = function(id) exports.ox_inventory:removeHooks(id) end,
    translate = convert.purchase,
})

---@type InventoryBridge
return {
    attach = attach,
    detach = detach,

    items = function(source)
        return convert.items(exports.ox_inventory:GetInventoryItems(source))
    end,

    itemCatalogue = function()
        return exports.ox_inventory:Items()
    end,
}
