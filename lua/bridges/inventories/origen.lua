local convert = require 'lua.bridges.convert'
local hook = require 'lua.bridges.hook'

local attach, detach = hook({
    resource = 'origen_inventory',
    add = function(handler) return exports.origen_inventory:registerHook('buyItem', handler) end,
    remove = function(id) exports.origen_inventory:removeHooks(id) end,
    translate = convert.purchase,
})

---@type InventoryBridge
return {
    attach = attach,
    detach = detach,

    items = function(source)
        return convert.items(exports.origen_inventory:getInventoryItems(source))
    end,

    itemCatalogue = function()
        return exports.origen_inventory:Items()
    end,
}
