-- The console, KVP, convars, resources, players, events and HTTP.

local core = require 'lua.server.core'

local INTERRUPTED = 'Interrupted: %s. Each change is saved whole or not at all; run the command again to finish.'

---@param name string
local function registerCommand(name)
    RegisterCommand(name, function(source, args)
        core.call({ type = 'command', name = name, source = source, args = args }, {
            finish = function() end,
            abort = function(reason) core.complain(name, INTERRUPTED:format(reason)) end,
        })
    end, true)
end

---@type table<string, Performer>
return {
    print = function(effect) print(effect.line) end,
    getKvp = function(effect) return GetResourceKvpString(effect.key) end,
    setKvp = function(effect) SetResourceKvp(effect.key, effect.value) end,
    getConvar = function(effect) return GetConvar(effect.name, '') end,
    getResourceName = function() return cache.resource end,
    listPlayers = function() return GetPlayers() end,
    raiseEvent = function(effect) TriggerEvent(effect.name, effect.payload) end,
    echo = function(effect) return { echo = effect.value, largest = 0xFFFFFFFF, wholeFloat = 3.0 } end,

    registerCommands = function(effect)
        for _, name in ipairs(effect.names) do registerCommand(name) end
    end,

    postJson = function(effect)
        local answer = promise.new()

        PerformHttpRequest(effect.url, function(status, body, _, failure)
            -- The rest of a long answer says nothing more, and bytes outside ASCII might not be valid text.
            local text = (body or failure or ''):sub(1, 1000):gsub('[\128-\255]', '')

            answer:resolve({ status = status, text = text })
        end, 'POST', effect.body, { ['Content-Type'] = 'application/json', ['User-Agent'] = effect.userAgent })

        return Citizen.Await(answer)
    end,

    resourceStates = function(effect)
        local states = {}

        for _, name in ipairs(effect.names) do states[name] = GetResourceState(name) end

        return states
    end,

    findPlayers = function(effect)
        local found = {}

        for _, player in ipairs(GetPlayers()) do
            local identifiers = GetPlayerIdentifiers(player)

            if (table.concat(identifiers, '\n') .. '\n'):lower():find(effect.suffix .. '\n', 1, true) then
                found[#found + 1] = { source = player, identifiers = identifiers }
            end
        end

        return found
    end,
}
