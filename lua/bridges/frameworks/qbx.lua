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
        listen('QBCore:Server:SetDuty', on.change)
        listen('QBCore:Server:OnPlayerUnload', on.unload)
        -- Follows 200 ms later, and covers an attach in between.
        listen('qbx_core:server:playerLoggedOut', on.unload)
    end,

    job = function(name)
        local jobs = exports.qbx_core:GetJobs()

        return convert.job(name, function(key) return jobs[key] end, convert.qbGrade)
    end,

    setJob = function(source, name, grade)
        local qbx = exports.qbx_core
        local data = qbx:GetPlayer(source).PlayerData

        name = name:lower()

        if not grade then
            qbx:RemovePlayerFromJob(data.citizenid, name)
            -- That does nothing for a job that was never entered among the player's groups.
            if data.job.name == name and not data.jobs[name] then
                qbx:SetPlayerPrimaryJob(data.citizenid, 'unemployed')
            end
        elseif data.jobs[name] then
            -- SetJob would first take away the job that they are working in now, which may be another.
            qbx:AddPlayerToJob(data.citizenid, name, grade)
        else
            qbx:SetJob(data.citizenid, name, grade)
        end
    end,

    weaponCatalogue = function()
        return convert.byName(exports.qbx_core:GetWeapons())
    end,
}
