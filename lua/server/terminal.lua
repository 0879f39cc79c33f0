-- Passes on what players do with the terminal, and tells the core who stands near whom.

local core = require 'lua.server.core'

---Far more than the longest honest form.
local MAX_ANSWER_BYTES = 4096

RegisterNetEvent(cache.resource .. ':openTerminal', function()
    core.send({ type = 'openTerminal', source = source })
end)

RegisterNetEvent(cache.resource .. ':answerScreen', function(token, text)
    for _, value in ipairs({ token or false, text or false }) do
        if type(value) ~= 'string' or #value > MAX_ANSWER_BYTES or not utf8.len(value) then return end
    end

    core.send({ type = 'screenAnswer', source = source, token = token, json = text })
end)

---@param player string
---@return vector3?
local function positionOf(player)
    local ped = GetPlayerPed(player)

    return DoesEntityExist(ped) and GetEntityCoords(ped) or nil
end

---@type table<string, Performer>
return {
    registerTerminalCommand = function(effect)
        RegisterCommand(effect.name, function(source)
            core.send({ type = 'openTerminal', source = source, command = effect.name })
        end, false)
    end,

    listNeighbours = function(effect)
        local player = tostring(effect.source)
        local found = {}
        local here = positionOf(player)
        local bucket = GetPlayerRoutingBucket(player)

        for _, other in ipairs(GetPlayers()) do
            local there = other ~= player and positionOf(other)

            if here and there and #(there - here) <= effect.metres then
                found[#found + 1] = { source = other, isInSameBucket = GetPlayerRoutingBucket(other) == bucket }
            end
        end

        return found
    end,
}
