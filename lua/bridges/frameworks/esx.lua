local convert = require 'lua.bridges.convert'
local tracker = require 'lua.bridges.tracker'

---Kept until the next attach or detach, as each request for the shared object copies every player.
---@type { GetPlayerFromId: function, GetWeaponList: function }?
local functions

local function esx()
    if not functions then
        local shared = exports.es_extended:getSharedObject()

        functions = { GetPlayerFromId = shared.GetPlayerFromId, GetWeaponList = shared.GetWeaponList }
    end

    return functions
end

local character, track = tracker(function(source)
    local player = esx().GetPlayerFromId(source)

    if not player then return nil end

    return {
        id = player.identifier,
        firstName = player.get('firstName'),
        lastName = player.get('lastName'),
        job = player.job and player.job.name,
    }
end)

---@type FrameworkBridge
return {
    character = character,

    attach = function(listen, report)
        local on = track(report)

        functions = nil

        listen('esx:playerLoaded', function(source, _, isNew) on.load(source, isNew == true) end)
        listen('esx:setJob', on.change)
        -- Despite its name, raised on a logout too.
        listen('esx:playerDropped', on.unload)
    end,

    detach = function()
        functions = nil
    end,

    weaponCatalogue = function()
        return convert.byName(esx().GetWeaponList())
    end,
}
