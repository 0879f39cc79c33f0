local qb = Standin.qb
local players = {}
local functions = qb.functions(players)

-- Its items and its weapons disagree on labels. qb-inventory's add-ons are listed here too.
local itemLabels = {
    weapon_pistol = 'Walther P99',
    weapon_machinepistol = 'Tec-9',
    weapon_revolver_mk2 = 'Violence',
    weapon_g17 = 'Glock 17',
    water_bottle = 'Bottle of Water',
}

local function getShared()
    return {
        Jobs = qb.jobs(tostring),
        Weapons = qb.weapons('qb-core_weapons'),
        Items = Standin.items(Standin.labels('qb-core_items', itemLabels), string.lower),
    }
end

exports('GetPlayer', functions.GetPlayer)
exports('GetPlayerByCitizenId', functions.GetPlayerByCitizenId)

exports('GetShared', function(namespace, key)
    local shared = getShared()[namespace]

    return shared and (shared[key] or shared)
end)

exports('GetCoreObject', function(filters)
    local core = { Functions = functions, Players = players, Shared = getShared() }

    if not filters then return core end

    local wanted = {}

    for _, key in ipairs(filters) do wanted[key] = core[key] end

    return wanted
end)

local function unload(source)
    if not players[source] then return end

    TriggerEvent('QBCore:Server:OnPlayerUnload', source)
    players[source] = nil
end

local function setJob(source, name, grade)
    local player = players[source]

    if not player then return end

    player.PlayerData.job = qb.job(name, grade)
    TriggerEvent('QBCore:Server:OnJobUpdate', source, player.PlayerData.job)
    qb.saveJob(player)
end

---@param source integer
---@return table<string, function>
local function functionsOf(source)
    return {
        -- An unknown grade succeeds as grade 0.
        SetJob = function(name, grade)
            local job = qb.jobs(tostring)[name:lower()]

            if job then setJob(source, name, job.grades[tostring(grade)] and tonumber(grade) or 0) end

            return job ~= nil
        end,

        SetJobDuty = function(isOnDuty)
            players[source].PlayerData.job.onduty = not not isOnDuty
            TriggerEvent('QBCore:Server:OnJobUpdate', source, players[source].PlayerData.job)
        end,
    }
end

Standin.framework({
    save = function(character)
        qb.save(character, 'license:' .. character.license)
    end,

    load = function(source, character)
        local player = qb.player(source, character)

        player.Functions = functionsOf(source)
        players[source] = player
        TriggerEvent('QBCore:Server:PlayerLoaded', player)
        -- Every full sync raises this, though nothing changed.
        TriggerEvent('QBCore:Server:OnJobUpdate', source, player.PlayerData.job)
    end,

    logout = unload,

    setJob = setJob,

    ownVehicle = function(citizenid, plate, model)
        qb.ownVehicle(citizenid, Standin.trim(plate), model)
    end,
})

AddEventHandler('playerDropped', function()
    local dropped = source

    if not players[dropped] then return end

    TriggerEvent('QBCore:Server:PlayerDropped', dropped)
    unload(dropped)
end)
