local convert = require 'lua.bridges.convert'
local tracker = require 'lua.bridges.tracker'

local character, track = tracker(function(source)
    return convert.qbCharacter(exports.qbx_core:GetPlayer(source))
end)

---@param data table The player's, from before the change.
---@param name string
---@param grade integer
---@param asMain? boolean
local function giveJob(data, name, grade, asMain)
    local qbx = exports.qbx_core
    local id = data.citizenid
    local isPrimary = data.job.name == name

    if not qbx:AddPlayerToJob(id, name, grade) then
        -- There is no room for another job. This takes away the primary one first, which a second job must not do.
        if asMain or isPrimary then qbx:SetJob(id, name, grade) end
    elseif not isPrimary and asMain then
        qbx:SetPlayerPrimaryJob(id, name)
    elseif isPrimary and data.jobs[name] == grade and data.job.grade.level ~= grade then
        -- The group had that grade already, so the primary job was left at its own.
        qbx:SetPlayerPrimaryJob(id, name)
    end

    if not isPrimary then return end

    -- Their duty is back at the job's default. They may also have left meanwhile.
    local player = qbx:GetPlayerByCitizenId(id)
    local job = player and player.PlayerData.job

    if job and job.name == name and job.onduty ~= data.job.onduty then qbx:SetJobDuty(id, data.job.onduty) end
end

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
        listen('playerDropped', function() on.drop(source) end)

        -- Raised for every change, of money too.
        listen('QBCore:Player:SetPlayerData', function(data)
            on.edit(data.source, convert.qbCharacter({ PlayerData = data }))
        end)
    end,

    job = function(name)
        local jobs = exports.qbx_core:GetJobs()

        return convert.job(name, function(key) return jobs[key] end, convert.qbGrade)
    end,

    setJob = function(source, name, grade, asMain)
        local qbx = exports.qbx_core
        local data = qbx:GetPlayer(source).PlayerData

        name = name:lower()

        if grade then return giveJob(data, name, grade, asMain) end

        qbx:RemovePlayerFromJob(data.citizenid, name)

        -- That does nothing for a job that was never entered among the player's groups.
        if data.job.name == name and not data.jobs[name] then qbx:SetPlayerPrimaryJob(data.citizenid, 'unemployed') end
    end,

    setCallsign = function(source, callsign)
        exports.qbx_core:SetMetadata(source, 'callsign', callsign or convert.QB_NO_CALLSIGN)
    end,

    isSpawning = function(source)
        return not Player(source).state.isLoggedIn
    end,

    vehicles = function()
        return exports.qbx_core:GetVehiclesByName()
    end,

    weaponCatalogue = function()
        return convert.byName(exports.qbx_core:GetWeapons())
    end,
}
