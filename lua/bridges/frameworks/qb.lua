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
    end,

    detach = function()
        getPlayer = nil
    end,

    job = function(name)
        local jobs = getShared('Jobs')

        return convert.job(name, function(key) return jobs[key] end, convert.qbGrade)
    end,

    setJob = function(source, name, grade)
        assert(playerOf(source)).Functions.SetJob(grade and name or 'unemployed', grade or 0)
    end,

    weaponCatalogue = function()
        return convert.byName(getShared('Weapons'))
    end,

    itemCatalogue = function()
        return getShared('Items')
    end,
}
