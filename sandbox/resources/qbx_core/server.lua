local qb = Standin.qb
local players = {}
local functions = qb.functions(players)

-- Where a ped waits while its player chooses a character and a spawn point.
local LOBBY = '{"x":-1004.5,"y":-478.2,"z":50.0}'
local FIRST_SPAWN = '{"x":-540.6,"y":-212.0,"z":37.7}'

---Where each player's ped stands.
---@type table<table, string>
local positions = setmetatable({}, { __mode = 'k' })

---Saving someone online also writes where their ped stands, whether or not they have spawned.
local function save(player)
    qb.savePlayer(player)

    if player.Offline then return end

    local statement = 'UPDATE players SET position = ? WHERE citizenid = ?'

    Standin.write(statement, { positions[player] or LOBBY, player.PlayerData.citizenid })
end

local keepSaving = Standin.saveEvery(5, players, save)

---The player picks their last location, which the spawn menu reads from the table.
local function spawn(source, player)
    Wait(GetConvarInt('sandbox:spawnSeconds', 2) * 1000)

    if players[source] ~= player then return end

    Standin.awaitWrites()

    local last = MySQL.scalar.await('SELECT position FROM players WHERE citizenid = ?', { player.PlayerData.citizenid })

    positions[player] = last ~= '{}' and last or FIRST_SPAWN

    if players[source] == player then Player(source).state:set('isLoggedIn', true, true) end
end

Standin.jobs.sasp = { label = 'State Police', type = 'leo', grades = Standin.jobs.police.grades }

local function getWeapons(key)
    local weapons = qb.weapons('qbx_core')

    return weapons[key] or weapons
end

exports('GetPlayer', functions.GetPlayer)
exports('GetPlayerByCitizenId', functions.GetPlayerByCitizenId)
exports('GetWeapons', getWeapons)
exports('GetVehiclesByName', qb.vehicles)

---@param source integer? Nil for someone offline.
---@param citizenid string
---@param takesAnyGrade? boolean
---@return table? player
local function readPlayer(source, citizenid, takesAnyGrade)
    local player = qb.player(source, citizenid)

    if not player then return nil end

    local data = player.PlayerData
    local query = "SELECT `group`, grade FROM player_groups WHERE citizenid = ? AND type = 'job'"

    data.jobs = {}

    for _, row in ipairs(MySQL.query.await(query, { citizenid })) do
        if takesAnyGrade or not Standin.lacksGrade(row.group, row.grade) then data.jobs[row.group] = row.grade end
    end

    if not takesAnyGrade and Standin.lacksGrade(data.job.name, data.job.grade.level) then
        data.job = qb.job(data.job.name)
    end

    return player
end

---@param identifier string|integer Text is a citizen id, whose character may be offline.
---@return table? player
local function find(identifier)
    if type(identifier) ~= 'string' then return functions.GetPlayer(identifier) end

    local player = functions.GetPlayerByCitizenId(identifier)

    if player then return player end

    Standin.awaitWrites()

    return readPlayer(nil, identifier)
end

---Raises `SetPlayerData`, as every change does, and then the change's own event if it has one.
---@param player table
---@param event? string
local function announce(player, event, ...)
    if player.Offline then return end

    if players[player.PlayerData.source] == player then
        TriggerEvent('QBCore:Player:SetPlayerData', player.PlayerData)
    end

    if event then TriggerEvent(event, ...) end
end

local function refuse(code)
    return false, { code = code, message = code }
end

local function saveGroup(citizenid, name, grade)
    MySQL.query.await("REPLACE INTO player_groups VALUES (?, ?, 'job', ?)", { citizenid, name, grade })
end

local function setPrimaryJob(citizenid, name)
    local player = find(citizenid)

    if not player then return refuse('player_not_found') end

    local data = player.PlayerData

    if name ~= 'unemployed' and not data.jobs[name] then return refuse('player_not_in_job') end

    data.job = qb.job(name, data.jobs[name])
    save(player)
    announce(player, 'QBCore:Server:OnJobUpdate', data.source, data.job)

    return true
end

-- The group's event comes while the primary job still has its old grade.
local function addToJob(citizenid, name, grade)
    local player = find(citizenid)

    if not player then return refuse('player_not_found') end

    local data, count = player.PlayerData, 0

    for _ in pairs(data.jobs) do count = count + 1 end

    if data.jobs[name] == grade then return true end
    if count >= GetConvarInt('qbx:max_jobs_per_player', 1) and not data.jobs[name] then return refuse('max_jobs') end

    saveGroup(citizenid, name, grade)
    data.jobs[name] = grade
    announce(player, 'qbx_core:server:onGroupUpdate', data.source, name, grade)

    if data.job.name == name then setPrimaryJob(citizenid, name) end

    return true
end

-- It raises no OnJobUpdate, and no second job takes the place of the primary one.
local function removeFromJob(citizenid, name)
    local player = find(citizenid)

    if not player then return refuse('player_not_found') end

    local data = player.PlayerData

    if not data.jobs[name] then return true end

    MySQL.query.await('DELETE FROM player_groups WHERE citizenid = ? AND `group` = ?', { citizenid, name })
    data.jobs[name] = nil

    if data.job.name == name then
        data.job = qb.job()
        save(player)
    end

    announce(player, 'qbx_core:server:onGroupUpdate', data.source, name)

    return true
end

---The primary job is removed first, even if there is room for both, and even if it is the same job.
local function replaceJob(data, name, grade)
    if GetConvar('qbx:setjob_replaces', 'true') == 'true' then removeFromJob(data.citizenid, data.job.name) end

    if name ~= 'unemployed' then
        local isAdded, refusal = addToJob(data.citizenid, name, grade)

        if not isAdded then return false, refusal end
    end

    return setPrimaryJob(data.citizenid, name)
end

local function isDefined(name, grade)
    return Standin.jobs[name] ~= nil and not Standin.lacksGrade(name, grade)
end

local function setJob(identifier, name, grade)
    local player = find(identifier)

    name, grade = name:lower(), tonumber(grade) or 0

    if not player or not isDefined(name, grade) then return false end

    return replaceJob(player.PlayerData, name, grade)
end

local function setJobDuty(identifier, isOnDuty)
    local player = find(identifier)

    if not player or player.Offline then return end

    player.PlayerData.job.onduty = not not isOnDuty
    TriggerEvent('QBCore:Server:SetDuty', player.PlayerData.source, player.PlayerData.job.onduty)
    announce(player)
end

local function setMetadata(identifier, key, value)
    local player = find(identifier)

    if not player then return end

    local data = player.PlayerData
    local old = data.metadata[key]

    data.metadata[key] = value
    announce(player, 'qbx_core:server:onSetMetaData', key, old, value, data.source)
    save(player)
end

exports('GetJobs', function() return qb.jobs(tonumber) end)
exports('RemovePlayerFromJob', removeFromJob)
exports('SetPlayerPrimaryJob', setPrimaryJob)
exports('SetJob', setJob)
exports('SetJobDuty', setJobDuty)
exports('SetMetadata', setMetadata)

exports('AddPlayerToJob', function(citizenid, name, grade)
    name, grade = name:lower(), tonumber(grade) or 0

    if name == 'unemployed' then return refuse('unemployed') end
    if not isDefined(name, grade) then return refuse(Standin.jobs[name] and 'job_missing_grade' or 'job_not_found') end

    return addToJob(citizenid, name, grade)
end)

-- It saves nothing.
exports('SetCharInfo', function(identifier, key, value)
    local player = find(identifier)

    if not player then return end

    player.PlayerData.charinfo[key] = value
    announce(player)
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

        if character.job then
            MySQL.query.await('DELETE FROM player_groups WHERE citizenid = ?', { id })

            if character.job ~= 'unemployed' then saveGroup(id, character.job:lower(), character.grade or 0) end
        end

        if exists then return end

        local userId = findOrCreateUser(character.license)

        MySQL.query.await('UPDATE players SET userId = ? WHERE citizenid = ?', { userId, id })
    end,

    load = function(source, character)
        local player = assert(readPlayer(source, character.identifier, character.job ~= nil))

        player.Functions = {
            SetJob = function(name, grade) return setJob(source, name, grade) end,
            SetJobDuty = function(isOnDuty) setJobDuty(source, isOnDuty) end,
            SetMetaData = function(key, value) setMetadata(source, key, value) end,
            RemoveMoney = qb.moneyRemover(source),
            SetPlayerData = function(key, value) player.PlayerData[key] = value end,
            Save = function() save(player) end,
        }

        -- Qbox never removes this handler, so it goes on speaking for a character who has logged out.
        AddEventHandler('qbx_core:server:onJobUpdate', function(name, definition)
            if player.PlayerData.job.name ~= name then return end
            if not definition then player.PlayerData.job = qb.job() end

            TriggerEvent('QBCore:Server:OnJobUpdate', source, player.PlayerData.job)
        end)

        players[source] = player
        keepSaving()
        announce(player, 'QBCore:Server:PlayerLoaded', player)
        CreateThread(function() spawn(source, player) end)
    end,

    logout = function(source)
        if not players[source] then return end

        TriggerEvent('QBCore:Server:OnPlayerUnload', source)
        Player(source).state:set('isLoggedIn', false, true)
        save(players[source])
        Wait(200)
        players[source] = nil
        TriggerEvent('qbx_core:server:playerLoggedOut', source)
    end,

    setJob = function(source, name, grade)
        local data = players[source] and players[source].PlayerData

        if not data then return end

        -- As a boss menu fires.
        if name == 'unemployed' and data.jobs[data.job.name] then
            removeFromJob(data.citizenid, data.job.name)
        else
            replaceJob(data, name:lower(), grade or 0)
        end
    end,

    -- Plates are stored untrimmed.
    ownVehicle = qb.ownVehicle,
})

-- No unload is announced.
AddEventHandler('playerDropped', function()
    if players[source] then save(players[source]) end

    players[source] = nil
end)
