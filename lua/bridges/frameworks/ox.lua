local convert = require 'lua.bridges.convert'
local tracker = require 'lua.bridges.tracker'

---@param source integer
---@param key string
---@return string?
local function get(source, key)
    return (exports.ox_core:CallPlayer(source, 'get', key))
end

local character, track = tracker(function(source)
    local player = exports.ox_core:GetPlayer(source)

    -- The state id, the names and the active group all outlive a logout; the character id does not.
    if not player or not player.charId then return nil end

    return {
        id = player.stateId,
        firstName = get(source, 'firstName'),
        lastName = get(source, 'lastName'),
        job = get(source, 'activeGroup'),
        grades = exports.ox_core:CallPlayer(source, 'getGroups'),
    }
end)

---@type FrameworkBridge
return {
    character = character,

    attach = function(listen, report)
        local on = track(report)

        listen('ox:playerLoaded', function(source) on.load(source) end)
        listen('ox:setActiveGroup', on.change)
        -- The only sign that the active group was taken away.
        listen('ox:setGroup', on.change)
        listen('ox:playerLogout', on.unload)
    end,

    job = function(name)
        return convert.job(name, function(key) return GlobalState['group.' .. key] end, function(label)
            return label
        end)
    end,

    vehicles = function()
        return exports.ox_core:GetVehicleData()
    end,

    setJob = function(source, name, grade, asMain)
        local ox = exports.ox_core
        local key = GlobalState['group.' .. name] and name or name:lower()

        ox:CallPlayer(source, 'setGroup', key, grade or 0)

        -- A group is a job here only while it is the active one.
        if grade and asMain then ox:CallPlayer(source, 'setActiveGroup', key) end
    end,
}
