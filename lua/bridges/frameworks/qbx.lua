local convert = require 'lua.bridges.convert'
local tracker = require 'lua.bridges.tracker'

local character, track = tracker(function(source)
    return convert.qbCharacter(exports.qbx_core:GetPlayer(source))
end)

---@type FrameworkBridge
return {
    character = character,

    attach = function(listen, report)
        local on = track(report)

        listen('QBCore:Server:PlayerLoaded', function(player) on.load(player.PlayerData.source) end)
        -- The job in this event is not used: when a job is edited, Qbox raises it for a player's past characters too.
        listen('QBCore:Server:OnJobUpdate', on.change)
        -- The only sign that a job was taken away.
        listen('qbx_core:server:onGroupUpdate', on.change)
        listen('QBCore:Server:OnPlayerUnload', on.unload)
        -- Follows 200 ms later, and covers an attach in between.
        listen('qbx_core:server:playerLoggedOut', on.unload)
    end,

    weaponCatalogue = function()
        return convert.byName(exports.qbx_core:GetWeapons())
    end,
}
