-- Connects the core to the server: effects to their performers, and events to inputs.

-- FXServer starts each resource's Lua in the generational mode, and its full collections take one long pause. So does a
-- whole incremental one at the default speed. This changes only our own Lua: the work comes in small, slow steps.
local COLLECTOR = { pause = 200, speed = 4, stepSize = 10 }

collectgarbage('incremental', COLLECTOR.pause, COLLECTOR.speed, COLLECTOR.stepSize)

local core = require 'lua.server.core'
local bridges = require 'lua.server.effects.bridges'
local published = require 'lua.server.effects.published'

for _, performers in ipairs({
    bridges.performers,
    published.performers,
    require 'lua.server.effects.clients',
    require 'lua.server.effects.database',
    require 'lua.server.effects.files',
    require 'lua.server.effects.server',
    require 'lua.server.terminal',
}) do
    for kind, performer in pairs(performers) do core.performers[kind] = performer end
end

function core.onLost()
    bridges.detachAll()
    published.withdrawPlayers()
end

require 'lua.server.exports'
require 'lua.server.plate'

AddEventHandler('playerDropped', function()
    core.send({ type = 'playerDropped', source = source })
end)

-- These two are queued, so by the time they fire the resource's state has settled.
for _, event in ipairs({ 'onServerResourceStart', 'onServerResourceStop' }) do
    AddEventHandler(event, function(name)
        core.send({ type = 'resourceChanged', name = name })
    end)
end

AddEventHandler('onResourceStop', function(name)
    if name == cache.resource then core.stop() end
end)

RegisterNetEvent(cache.resource .. ':clientReady', function(language)
    local number = type(language) == 'number' and math.tointeger(language)

    core.send({ type = 'clientReady', source = source, language = number })
end)

core.start()
