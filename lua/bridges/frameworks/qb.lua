local convert = require 'lua.bridges.convert'
local qbCore = require 'lua.bridges.qb_core'
local tracker = require 'lua.bridges.tracker'

local character, track = tracker(function(source)
    return convert.qbCharacter(qbCore.player(source))
end)

---QBCore would otherwise wait up to five minutes. It saves the position too, and raises if there is no ped.
---@param source integer
---@param player table
local function save(source, player)
    if not DoesEntityExist(GetPlayerPed(tostring(source))) then return end

    player.Functions.Save()
end

---@type FrameworkBridge
return {
    character = character,

    attach = function(listen, report)
        local on = track(report)

        qbCore.forget()

        listen('QBCore:Server:PlayerLoaded', function(player) on.load(player.PlayerData.source) end)
        listen('QBCore:Server:OnJobUpdate', on.change)
        listen('QBCore:Server:SetDuty', on.change)
        listen('QBCore:Server:OnPlayerUnload', on.unload)

        -- Older versions raise the first for every change, of money too. Newer ones raise the second instead.
        listen('QBCore:Player:SetPlayerData', function(data)
            on.edit(data.source, convert.qbCharacter({ PlayerData = data }))
        end)

        listen('QBCore:Server:OnPlayerUpdated', function(source, key)
            if key == 'metadata' or key == 'charinfo' then on.edit(source) end
        end)
    end,

    detach = qbCore.forget,

    job = function(name)
        local jobs = qbCore.shared('Jobs')

        return convert.job(name, function(key) return jobs[key] end, convert.qbGrade)
    end,

    setJob = function(source, name, grade)
        local player = assert(qbCore.player(source))
        local before = player.PlayerData.job
        local isHeld = before.name == name:lower()
        local wasOnDuty = before.onduty

        if not grade and not isHeld then return end

        player.Functions.SetJob(grade and name or 'unemployed', grade or 0)

        -- That has put their duty back to the job's default.
        if grade and isHeld and assert(qbCore.player(source)).PlayerData.job.onduty ~= wasOnDuty then
            player.Functions.SetJobDuty(wasOnDuty)
        end

        save(source, player)
    end,

    setCallsign = function(source, callsign)
        local player = assert(qbCore.player(source))

        player.Functions.SetMetaData('callsign', callsign or convert.QB_NO_CALLSIGN)
        save(source, player)
    end,

    vehicles = function()
        return qbCore.shared('Vehicles')
    end,

    weaponCatalogue = function()
        return convert.byName(qbCore.shared('Weapons'))
    end,

    itemCatalogue = function()
        return qbCore.shared('Items')
    end,
}
