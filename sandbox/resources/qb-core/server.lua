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
        Vehicles = qb.vehicles(),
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

local keepSaving = Standin.saveEvery(5, players, qb.savePlayer)

---Announces one part of the data, or else all of it. Older versions raise `SetPlayerData` for every change.
---@param data table
---@param key? string
local function announce(data, key)
    local isOld = GetConvar('sandbox:qbCoreBefore2026', 'false') == 'true'

    if isOld or not key then TriggerEvent('QBCore:Player:SetPlayerData', data) end
    if not isOld then TriggerEvent('QBCore:Server:OnPlayerUpdated', data.source, key or 'all', data[key] or data) end

    -- Every full sync raises this, though nothing changed.
    if key == 'job' or not (key or isOld) then TriggerEvent('QBCore:Server:OnJobUpdate', data.source, data.job) end
end

---It saves nothing.
local function setJob(source, name, grade)
    local player = players[source]

    if not player then return end

    player.PlayerData.job = qb.job(name, grade)
    announce(player.PlayerData, 'job')
end

---@param player table
---@return table<string, function>
local function functionsOf(player)
    local data = player.PlayerData

    return {
        -- An unknown grade succeeds as grade 0.
        SetJob = function(name, grade)
            local job = qb.jobs(tostring)[name:lower()]

            if job then setJob(data.source, name, job.grades[tostring(grade)] and tonumber(grade) or 0) end

            return job ~= nil
        end,

        SetJobDuty = function(isOnDuty)
            data.job.onduty = not not isOnDuty
            announce(data, 'job')
        end,

        SetMetaData = function(key, value)
            data.metadata[key] = value
            announce(data, 'metadata')
        end,

        SetPlayerData = function(key, value)
            data[key] = value
            announce(data, key)
        end,

        RemoveMoney = qb.moneyRemover(data.source),

        Save = function()
            -- The position is saved too, so this raises if the ped has been deleted.
            GetEntityCoords(GetPlayerPed(data.source))
            qb.savePlayer(player)
        end,
    }
end

---@param source integer
---@param hasDropped? boolean
local function unload(source, hasDropped)
    if not players[source] then return end

    qb.savePlayer(players[source])

    if hasDropped then TriggerEvent('QBCore:Server:PlayerDropped', source) end

    TriggerEvent('QBCore:Server:OnPlayerUnload', source)
    players[source] = nil
end

Standin.framework({
    save = function(character)
        qb.save(character, 'license:' .. character.license)
    end,

    load = function(source, character)
        local player = assert(qb.player(source, character.identifier))
        local data = player.PlayerData

        if not character.job and Standin.lacksGrade(data.job.name, data.job.grade.level) then data.job = qb.job() end

        player.Functions = functionsOf(player)
        players[source] = player
        qb.savePlayer(player)
        keepSaving()
        TriggerEvent('QBCore:Server:PlayerLoaded', player)
        announce(data)
    end,

    logout = unload,

    setJob = setJob,

    ownVehicle = function(citizenid, plate, model)
        qb.ownVehicle(citizenid, Standin.trim(plate), model)
    end,
})

AddEventHandler('playerDropped', function()
    unload(source, true)
end)
