local qb = Standin.qb
local players = {}
local functions = qb.functions(players)

local function getWeapons(key)
    local weapons = qb.weapons('qbx_core')

    return weapons[key] or weapons
end

exports('GetPlayer', functions.GetPlayer)
exports('GetPlayerByCitizenId', functions.GetPlayerByCitizenId)
exports('GetWeapons', getWeapons)

---@param identifier string|integer Text is a citizen id. Only online players are imitated.
---@return table
local function dataOf(identifier)
    local find = type(identifier) == 'string' and functions.GetPlayerByCitizenId or functions.GetPlayer

    return assert(find(identifier), 'the stand-in sets no job offline').PlayerData
end

local function saveGroup(citizenid, name, grade)
    MySQL.query.await("REPLACE INTO player_groups VALUES (?, ?, 'job', ?)", { citizenid, name, grade })
end

local function setPrimaryJob(citizenid, name)
    local data = dataOf(citizenid)

    data.job = qb.job(name, data.jobs[name])
    TriggerEvent('QBCore:Server:OnJobUpdate', data.source, data.job)
    qb.saveJob({ PlayerData = data })

    return true
end

local function addToJob(citizenid, name, grade)
    local data = dataOf(citizenid)
    local count = 0

    for _ in pairs(data.jobs) do count = count + 1 end

    if data.jobs[name] == grade then return true end
    if count >= GetConvarInt('qbx:max_jobs_per_player', 1) and not data.jobs[name] then return false end

    data.jobs[name] = grade
    TriggerEvent('qbx_core:server:onGroupUpdate', data.source, name, grade)
    saveGroup(citizenid, name, grade)

    return data.job.name ~= name or setPrimaryJob(citizenid, name)
end

-- It raises no OnJobUpdate.
local function removeFromJob(citizenid, name)
    local data = dataOf(citizenid)

    if not data.jobs[name] then return true end

    data.jobs[name] = nil

    if data.job.name == name then data.job = qb.job() end

    TriggerEvent('qbx_core:server:onGroupUpdate', data.source, name)
    MySQL.query.await('DELETE FROM player_groups WHERE citizenid = ? AND `group` = ?', { citizenid, name })
    qb.saveJob({ PlayerData = data })

    return true
end

---The present job is removed first. `unemployed` stops there, as a boss menu's firing does.
local function replaceJob(data, name, grade)
    removeFromJob(data.citizenid, data.job.name)

    if name == 'unemployed' or not players[data.source] then return true end

    return addToJob(data.citizenid, name, grade) and setPrimaryJob(data.citizenid, name)
end

local function isDefined(name, grade)
    local job = qb.jobs(tonumber)[name]

    return job ~= nil and job.grades[grade] ~= nil
end

exports('GetJobs', function() return qb.jobs(tonumber) end)
exports('RemovePlayerFromJob', removeFromJob)
exports('SetPlayerPrimaryJob', setPrimaryJob)
exports('AddPlayerToJob', function(id, name, grade) return isDefined(name, grade) and addToJob(id, name, grade) end)
exports('SetJob', function(id, name, grade) return isDefined(name, grade) and replaceJob(dataOf(id), name, grade) end)

exports('SetJobDuty', function(identifier, isOnDuty)
    local data = dataOf(identifier)

    data.job.onduty = not not isOnDuty
    TriggerEvent('QBCore:Server:SetDuty', data.source, data.job.onduty)
end)

Standin.exportAs('qb-core', 'GetCoreObject', function()
    return { Functions = functions, Shared = { Weapons = getWeapons(), Items = {} } }
end)

---@param hex string
---@return integer userId
local function findOrCreateUser(hex)
    return MySQL.scalar.await('SELECT userId FROM users WHERE license2 = ?', { 'license2:' .. hex })
        or MySQL.insert.await('INSERT INTO users (license, license2) VALUES (?, ?)', {
            'license:' .. hex,
            'license2:' .. hex,
        })
end

Standin.framework({
    save = function(character)
        local id = character.identifier
        local exists = MySQL.scalar.await('SELECT 1 FROM players WHERE citizenid = ?', { id })

        qb.save(character, 'license2:' .. character.license)

        MySQL.query.await('DELETE FROM player_groups WHERE citizenid = ?', { id })

        if character.job ~= 'unemployed' then saveGroup(id, character.job:lower(), character.grade or 0) end
        if exists then return end

        local userId = findOrCreateUser(character.license)

        MySQL.query.await('UPDATE players SET userId = ? WHERE citizenid = ?', { userId, id })
    end,

    load = function(source, character)
        local player = qb.player(source, character)

        local job = player.PlayerData.job

        player.PlayerData.jobs = { [job.name] = job.name ~= 'unemployed' and job.grade.level or nil }

        -- Qbox never removes this handler, so it goes on speaking for a character who has logged out.
        AddEventHandler('qbx_core:server:onJobUpdate', function(name, definition)
            if player.PlayerData.job.name ~= name then return end
            if not definition then player.PlayerData.job = qb.job() end

            TriggerEvent('QBCore:Server:OnJobUpdate', source, player.PlayerData.job)
        end)

        players[source] = player
        TriggerEvent('QBCore:Server:PlayerLoaded', player)
    end,

    logout = function(source)
        if not players[source] then return end

        TriggerEvent('QBCore:Server:OnPlayerUnload', source)
        Wait(200)
        players[source] = nil
        TriggerEvent('qbx_core:server:playerLoggedOut', source)
    end,

    setJob = function(source, name, grade)
        if players[source] then replaceJob(players[source].PlayerData, name:lower(), grade or 0) end
    end,

    -- Plates are stored untrimmed.
    ownVehicle = qb.ownVehicle,
})

-- No unload is announced.
AddEventHandler('playerDropped', function()
    players[source] = nil
end)
