-- Connects the core to the server: effects to their performers, and events to inputs.

-- FXServer starts each resource's Lua in the generational mode, whose full collections run in one long pause. This
-- changes only our own Lua.
collectgarbage('incremental')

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
