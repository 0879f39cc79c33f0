-- An identifier is used as given: bare hex, or `char1:hex` as with esx_multicharacter.

local ESX = { Players = {} }

-- From `esx:playerLoaded` to the spawn, in milliseconds.
local SPAWN_TIME = 8000

---@type table<integer, integer>
local spawnsAt = {}

-- Duty scripts such as esx_duty swap this with `police`, keeping the grade.
Standin.jobs.offpolice = { label = 'Off duty', grades = {}, gradesOf = 'police' }

local weaponLabels = {
    weapon_revolver_mk2 = 'Heavy Revolver MK2',
    weapon_smokegrenade = 'Tear Gas',
    weapon_railgun = 'Railgun',
    weapon_railgunxm3 = 'Railgun',
    gadget_parachute = 'Parachute',
}

function ESX.GetPlayerFromId(source)
    return ESX.Players[tonumber(source)]
end

function ESX.GetPlayerFromIdentifier(identifier)
    for _, player in pairs(ESX.Players) do
        if player.identifier == identifier then return player end
    end
end

function ESX.GetWeaponList(byHash)
    local weapons = {}

    for name, label in pairs(Standin.labels('esx', weaponLabels)) do
        weapons[byHash and joaat(name) or #weapons + 1] = { name = name:upper(), label = label, components = {} }
    end

    return weapons
end

function ESX.GetJobs()
    local jobs = Standin.defineJobs(function(level, label, isBoss)
        return tostring(level), { grade = level, name = isBoss and 'boss' or label:lower(), label = label, salary = 50 }
    end)

    for _, job in pairs(jobs) do job.type = job.type or 'civ' end

    return jobs
end

exports('getSharedObject', function() return ESX end)

local function makeJob(name, grade, isOnDuty)
    return { name = name, label = name, grade = grade or 0, onDuty = name ~= 'unemployed' and isOnDuty ~= false }
end

---Names are not saved.
local function save(player)
    Standin.write('UPDATE users SET job = ?, job_grade = ?, metadata = ? WHERE identifier = ?', {
        player.job.name,
        player.job.grade,
        json.encode({ jobDuty = player.job.onDuty }),
        player.identifier,
    })
end

local keepSaving = Standin.saveEvery(10, ESX.Players, save)

---It saves nothing.
local function setJob(source, name, grade, isOnDuty)
    local player = ESX.Players[source]

    if not player then return end

    local lastJob = player.job

    player.job = makeJob(name, grade, isOnDuty)
    TriggerEvent('esx:setJob', source, player.job, lastJob)
end

---The player stays listed until their row is saved, which it is not if they have yet to spawn.
local function unload(source, reason)
    local player = ESX.Players[source]

    if not player then return end

    TriggerEvent('esx:playerDropped', source, reason)

    if GetGameTimer() >= spawnsAt[source] then
        save(player)
        Standin.awaitWrites()
        TriggerEvent('esx:playerSaved', source, player)
    end

    if ESX.Players[source] == player then ESX.Players[source], spawnsAt[source] = nil, nil end
end

Standin.framework({
    save = function(character)
        local digits = ('%09d'):format(joaat(character.identifier) % 1000000000)

        local isNew = not MySQL.scalar.await('SELECT 1 FROM users WHERE identifier = ?', { character.identifier })

        -- Longer names never get past esx_identity.
        MySQL.query.await([[
            INSERT INTO users (identifier, ssn, accounts, firstname, lastname)
            VALUES (?, ?, '{}', LEFT(?, 16), LEFT(?, 16))
            ON DUPLICATE KEY UPDATE firstname = VALUES(firstname), lastname = VALUES(lastname)
        ]], {
            character.identifier,
            ('%s-%s-%s'):format(digits:sub(1, 3), digits:sub(4, 5), digits:sub(6)),
            character.firstName,
            character.lastName,
        })

        if character.job then
            MySQL.query.await('UPDATE users SET job = ?, job_grade = ?, metadata = NULL WHERE identifier = ?', {
                character.job,
                character.grade or 0,
                character.identifier,
            })
        end

        return isNew
    end,

    load = function(source, character, isNew)
        local query = 'SELECT job, job_grade, metadata FROM users WHERE identifier = ?'
        local row = MySQL.single.await(query, { character.identifier })
        local job = makeJob(row.job, row.job_grade, json.decode(row.metadata or '{}').jobDuty)
        local variables = {}

        if not character.job and Standin.lacksGrade(job.name, job.grade) then job = makeJob('unemployed') end

        if character.firstName and character.firstName ~= '' then
            variables.firstName, variables.lastName = character.firstName, character.lastName
        end

        local player = {
            source = source,
            identifier = character.identifier,
            job = job,
            variables = variables,
            get = function(key) return variables[key] end,
            -- A new name is set with this, which raises nothing on the server.
            set = function(key, value) variables[key] = value end,

            setJob = function(name, grade, isOnDuty)
                local grades = (ESX.GetJobs()[name] or {}).grades or {}

                if not grades[tostring(grade)] then return print('Ignoring invalid .setJob() usage') end

                setJob(source, name, tonumber(grade), isOnDuty)
            end,
        }

        ESX.Players[source], spawnsAt[source] = player, GetGameTimer() + SPAWN_TIME
        keepSaving()
        TriggerEvent('esx:playerLoaded', source, player, isNew)
    end,

    logout = function(source)
        unload(source, 'esx_player_logout')
    end,

    setJob = setJob,

    -- Only the model's hash is kept.
    ownVehicle = function(identifier, plate, model)
        plate = Standin.trim(plate)

        MySQL.query.await('INSERT INTO owned_vehicles (owner, plate, vehicle) VALUES (?, ?, ?)', {
            identifier,
            plate,
            json.encode({ model = joaat(model), plate = plate }),
        })
    end,
})

AddEventHandler('playerDropped', function(reason)
    unload(source, reason)
end)
