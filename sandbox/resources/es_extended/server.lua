-- An identifier is used as given: bare hex, or `char1:hex` as with esx_multicharacter.

local ESX = { Players = {} }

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
    return Standin.defineJobs(function(level, label, isBoss)
        return tostring(level), { grade = level, name = isBoss and 'boss' or label:lower(), label = label, salary = 50 }
    end)
end

exports('getSharedObject', function() return ESX end)

local function makeJob(name, grade, isOnDuty)
    return { name = name, label = name, grade = grade or 0, onDuty = name ~= 'unemployed' and isOnDuty ~= false }
end

local function saveJob(player)
    local values = { player.job.name, player.job.grade, player.identifier }

    MySQL.query.await('UPDATE users SET job = ?, job_grade = ? WHERE identifier = ?', values)
end

local function setJob(source, name, grade, isOnDuty)
    local player = ESX.Players[source]

    if not player then return end

    local lastJob = player.job

    player.job = makeJob(name, grade, isOnDuty)
    TriggerEvent('esx:setJob', source, player.job, lastJob)
    saveJob(player)
end

---The player stays listed until their row is saved.
local function unload(source, reason)
    local player = ESX.Players[source]

    if not player then return end

    TriggerEvent('esx:playerDropped', source, reason)
    saveJob(player)
    ESX.Players[source] = nil
end

Standin.framework({
    save = function(character)
        local digits = ('%09d'):format(joaat(character.identifier) % 1000000000)

        local isNew = not MySQL.scalar.await('SELECT 1 FROM users WHERE identifier = ?', { character.identifier })

        -- Longer names never get past esx_identity.
        MySQL.query.await([[
            INSERT INTO users (identifier, ssn, accounts, job, job_grade, firstname, lastname)
            VALUES (?, ?, '{}', ?, ?, LEFT(?, 16), LEFT(?, 16))
            ON DUPLICATE KEY UPDATE
                job = VALUES(job), job_grade = VALUES(job_grade),
                firstname = VALUES(firstname), lastname = VALUES(lastname)
        ]], {
            character.identifier,
            ('%s-%s-%s'):format(digits:sub(1, 3), digits:sub(4, 5), digits:sub(6)),
            character.job,
            character.grade or 0,
            character.firstName,
            character.lastName,
        })

        return isNew
    end,

    load = function(source, character, isNew)
        local variables = {}

        if character.firstName and character.firstName ~= '' then
            variables.firstName, variables.lastName = character.firstName, character.lastName
        end

        local player = {
            source = source,
            identifier = character.identifier,
            job = makeJob(character.job, character.grade),
            variables = variables,
            get = function(key) return variables[key] end,

            setJob = function(name, grade, isOnDuty)
                local job = ESX.GetJobs()[name]

                if not job or not job.grades[tostring(grade)] then return print('Ignoring invalid .setJob() usage') end

                setJob(source, name, tonumber(grade), isOnDuty)
            end,
        }

        ESX.Players[source] = player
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
