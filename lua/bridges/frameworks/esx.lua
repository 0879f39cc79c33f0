local convert = require 'lua.bridges.convert'
local tracker = require 'lua.bridges.tracker'

---Kept until the next attach or detach, as each request for the shared object copies every player.
---@type { GetPlayerFromId: function, GetWeaponList: function, GetJobs: function }?
local functions

local function esx()
    if not functions then
        local shared = exports.es_extended:getSharedObject()

        functions = {
            GetPlayerFromId = shared.GetPlayerFromId,
            GetWeaponList = shared.GetWeaponList,
            GetJobs = shared.GetJobs,
        }
    end

    return functions
end

local character, track = tracker(function(source)
    local player = esx().GetPlayerFromId(source)

    if not player then return nil end

    local job = player.job or {}

    return {
        id = player.identifier,
        firstName = player.get('firstName'),
        lastName = player.get('lastName'),
        job = job.name,
        grades = job.name and { [job.name] = job.grade or 0 },
        isOnDuty = job.onDuty,
    }
end)

---@type FrameworkBridge
return {
    character = character,

    attach = function(listen, report)
        local on = track(report)

        functions = nil

        listen('esx:playerLoaded', function(source, _, isNew) on.load(source, isNew == true) end)
        listen('esx:setJob', on.change)
        -- Despite its name, raised on a logout too.
        listen('esx:playerDropped', on.unload)
    end,

    detach = function()
        functions = nil
    end,

    job = function(name)
        local jobs = esx().GetJobs()

        -- There is no flag: esx_society takes the grade named boss for one.
        return convert.job(name, function(key) return jobs[key] end, function(grade)
            return grade.label or grade.name, grade.name == 'boss'
        end)
    end,

    -- ESX gives other resources no way to save a player.
    setJob = function(source, name, grade)
        local player = esx().GetPlayerFromId(source)
        local isHeld = player.job.name:lower() == name:lower()

        if grade and isHeld then
            player.setJob(player.job.name, grade, player.job.onDuty)
        elseif grade then
            player.setJob(name, grade)
        elseif isHeld then
            player.setJob('unemployed', 0)
        end
    end,

    weaponCatalogue = function()
        return convert.byName(esx().GetWeaponList())
    end,
}
