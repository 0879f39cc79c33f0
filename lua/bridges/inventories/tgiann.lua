local convert = require 'lua.bridges.convert'
local hook = require 'lua.bridges.hook'

-- No way to remove a hook is known, so detaching only silences it.
local attach, detach = hook({
    resource = 'tgiann-inventory',
    add = function(handler) return exports['tgiann-inventory']:RegisterHook('buyItem', handler) end,
    translate = convert.purchase,
})

---@type InventoryBridge
return {
    attach = attach,
    detach = detach,

    items = function(source)
        return convert.items(exports['tgiann-inventory']:GetPlayerItems(source))
    end,

    itemCatalogue = function()
        return exports['tgiann-inventory']:Items()
    end,
}
