local convert = require 'lua.bridges.convert'
local hook = require 'lua.bridges.hook'

-- Not `createItem`, which also runs for a buyer who cannot pay and for items that no shop sold.
local attach, detach = hook({
    resource = 'ox_inventory',
    add = function(handler) return exports.ox_inventory:registerHook('buyItem', handler) end,
    remove = function(id) exports.ox_inventory:removeHooks(id) end,
    translate = convert.purchase,
})

---The server's `Items` lacks each weapon's `client.image`, so that is read from the list's own file. The file can
---reach nothing: every name in it, such as `vec3` or `locale`, is a function that does nothing.
---@param items Catalogue
local function addOwnImages(items)
    local environment = setmetatable({}, { __index = function() return function() return '' end end })

    for name, weapon in pairs(lib.load('@ox_inventory.data.weapons', environment).Weapons) do
        if items[name] and weapon.client then items[name].image = weapon.client.image end
    end
end

---@type InventoryBridge
return {
    attach = attach,
    detach = detach,

    items = function(source)
        return convert.items(exports.ox_inventory:GetInventoryItems(source))
    end,

    itemCatalogue = function()
        local items = exports.ox_inventory:Items()

        -- A file that cannot be read in this way costs only those pictures.
        pcall(addOwnImages, items)

        return items
    end,
}
