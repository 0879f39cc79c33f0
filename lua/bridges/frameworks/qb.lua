local convert = require 'lua.bridges.convert'
local tracker = require 'lua.bridges.tracker'

---Kept until the next attach or detach, as older versions copy the whole core object on each request.
---@type function?
local getPlayer

---@param source integer
---@return table?
local function playerOf(source)
    getPlayer = getPlayer or exports['qb-core']:GetCoreObject({ 'Functions' }).Functions.GetPlayer

    return getPlayer(source)
end

local character, track = tracker(function(source)
    return convert.qbCharacter(playerOf(source))
end)

---@param name string
---@return table
local function getShared(name)
    local core = exports['qb-core']

    -- Indexing a missing export raises, and older versions lack this one.
    if pcall(function() return core.GetShared end) then return core:GetShared(name) or {} end

    return core:GetCoreObject({ 'Shared' }).Shared[name] or {}
end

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

        getPlayer = nil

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

    detach = function()
        getPlayer = nil
    end,

    job = function(name)
        local jobs = getShared('Jobs')

        return convert.job(name, function(key) return jobs[key] end, convert.qbGrade)
    end,

    setJob = function(source, name, grade)
        local player = assert(playerOf(source))
        local before = player.PlayerData.job
        local isHeld, wasOnDuty = before.name == name:lower(), before.onduty

        if not grade and not isHeld then return end

        player.Functions.SetJob(grade and name or 'unemployed', grade or 0)

        -- That has put their duty back to the job's default.
        if grade and isHeld and assert(playerOf(source)).PlayerData.job.onduty ~= wasOnDuty then
            player.Functions.SetJobDuty(wasOnDuty)
        end

        save(source, player)
    end,

    setCallsign = function(source, callsign)
        local player = assert(playerOf(source))

        player.Functions.SetMetaData('callsign', callsign or convert.QB_NO_CALLSIGN)
        save(source, player)
    end,

    weaponCatalogue = function()
        return convert.byName(getShared('Weapons'))
    end,

    itemCatalogue = function()
        return getShared('Items')
    end,
}
