-- What Qbox kept from QBCore.

local qb = {}

Standin.qb = qb

---@param key fun(level: integer): any Qbox keys grades by number, and QBCore by text.
---@return table<string, table>
function qb.jobs(key)
    return Standin.defineJobs(function(level, name, isBoss)
        return key(level), { name = name, isboss = isBoss or nil, payment = 50 }
    end)
end

---A job as it is set or loaded: on duty, which is the default of every stock job.
---@param name? string
---@param level? integer
---@return table
function qb.job(name, level)
    name, level = (name or 'unemployed'):lower(), level or 0

    local definition = qb.jobs(tonumber)[name]
    local grade = definition and definition.grades[level] or { name = 'No Grades' }

    return {
        name = name,
        label = name,
        type = definition and definition.type,
        onduty = true,
        isboss = grade.isboss or false,
        grade = { name = grade.name, level = level },
    }
end

---@param character SandboxCharacter
---@return table
local function charinfo(character)
    return { firstname = character.firstName, lastname = character.lastName, birthdate = '1990-01-01', gender = 0 }
end

---@param character SandboxCharacter
---@param license string With its prefix. Only a new row takes it.
function qb.save(character, license)
    local slot = MySQL.scalar.await('SELECT COUNT(*) + 1 FROM players WHERE license = ?', { license })

    MySQL.query.await([[
        INSERT INTO players (citizenid, cid, license, name, money, charinfo, job, gang, position, metadata)
        VALUES (?, ?, ?, ?, '{}', ?, ?, '{}', '{}', '{"callsign":"NO CALLSIGN"}')
        ON DUPLICATE KEY UPDATE name = VALUES(name), charinfo = VALUES(charinfo), job = IF(?, VALUES(job), job)
    ]], {
        character.identifier,
        slot,
        license,
        character.firstName or character.identifier,
        json.encode(charinfo(character)),
        json.encode(qb.job(character.job, character.grade)),
        character.job and 1 or 0,
    })
end

---Writes over whatever the row holds, and does not wait.
---@param player table
function qb.savePlayer(player)
    local data = player.PlayerData

    Standin.write('UPDATE players SET charinfo = ?, job = ?, metadata = ? WHERE citizenid = ?', {
        json.encode(data.charinfo),
        json.encode(data.job),
        json.encode(data.metadata),
        data.citizenid,
    })
end

---Reads a character from their row.
---@param source integer? Nil for someone offline.
---@param citizenid string
---@return table? player
function qb.player(source, citizenid)
    local query = 'SELECT license, charinfo, job, metadata FROM players WHERE citizenid = ?'
    local row = MySQL.single.await(query, { citizenid })

    if not row then return nil end

    local job, metadata = json.decode(row.job) or {}, json.decode(row.metadata) or {}

    metadata.callsign = metadata.callsign or 'NO CALLSIGN'

    return {
        Offline = not source,
        PlayerData = {
            source = source,
            citizenid = citizenid,
            license = row.license,
            metadata = metadata,
            name = source and GetPlayerName(source),
            charinfo = json.decode(row.charinfo),
            job = qb.job(job.name, job.grade and job.grade.level),
        },
    }
end

---The lookups that both offer. Unlike the database, they mind the case of a citizen id.
---@param players table<integer, table>
---@return table<string, function>
function qb.functions(players)
    return {
        GetPlayer = function(source)
            return players[tonumber(source)]
        end,

        GetPlayerByCitizenId = function(citizenid)
            for _, player in pairs(players) do
                if player.PlayerData.citizenid == citizenid then return player end
            end
        end,
    }
end

---@param citizenid string
---@param plate string
---@param model string
function qb.ownVehicle(citizenid, plate, model)
    local hash = joaat(model)

    MySQL.query.await([[
        INSERT INTO player_vehicles (license, citizenid, vehicle, hash, mods, plate)
        VALUES ((SELECT license FROM players WHERE citizenid = ?), ?, ?, ?, ?, ?)
    ]], { citizenid, citizenid, model, tostring(hash), json.encode({ model = hash, plate = plate }), plate })
end

---Weapon definitions, keyed by hash rather than by name.
---@param source string
---@return table<integer, table>
function qb.weapons(source)
    local weapons = {}

    for name, label in pairs(Standin.labels(source, { weapon_machinepistol = 'Tec-9', weapon_stungun_mp = 'Taser' })) do
        weapons[joaat(name)] = { name = name:lower(), label = label }
    end

    return weapons
end

---@return table<string, table>
function qb.vehicles()
    return Standin.vehicles(function(model, name, brand)
        return { model = model, name = name, brand = brand, price = 1000, hash = joaat(model) }
    end)
end

---Nobody runs out of money here.
---@param source integer
---@return fun(kind: string, amount: integer, reason: string): boolean removeMoney
function qb.moneyRemover(source)
    return function(kind, amount, reason)
        TriggerEvent('QBCore:Server:OnMoneyChange', source, kind, amount, 'remove', reason)

        return true
    end
end
