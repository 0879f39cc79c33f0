-- An identifier of digits alone is a character id; any other is a state id. The job `unemployed` means no group.

---What the exports return. It outlives a logout, losing only `charId`.
local players = {}

---What only `CallPlayer` reaches. A logout clears the groups but not the metadata.
local private = {}

-- Grades start at 1, and none is marked as a boss. The groups have one type, unless a convar gives another.
local function publishGroups()
    for name, group in pairs(Standin.defineJobs(function(level, label) return level > 0 and level, label end)) do
        group.type = GetConvar('sandbox:groupType:' .. name, 'job')

        if name ~= 'unemployed' then GlobalState['group.' .. name] = group end
    end
end

publishGroups()
RegisterCommand('reloadgroups', publishGroups, true)

local function saveGroup(charId, name, grade, isActive)
    MySQL.query.await([[
        INSERT INTO character_groups (charId, name, grade, isActive) VALUES (?, ?, ?, ?)
        ON DUPLICATE KEY UPDATE grade = VALUES(grade)
    ]], { charId, name, grade, isActive and 1 or 0 })
end

---The row is written first. A new group is not the active one.
---@return boolean isStillLoaded
local function setGroup(source, name, grade)
    local charId, groups, metadata = players[source].charId, private[source].groups, private[source].metadata

    if grade then
        saveGroup(charId, name, grade)
    else
        MySQL.query.await('DELETE FROM character_groups WHERE charId = ? AND name = ?', { charId, name })
    end

    groups[name] = grade

    -- Losing the active group clears it without ox:setActiveGroup.
    if not grade and metadata.activeGroup == name then metadata.activeGroup = nil end

    TriggerEvent('ox:setGroup', source, name, grade)

    return players[source] ~= nil and players[source].charId == charId
end

local function setActiveGroup(source, name, isTemporary)
    local charId, metadata = players[source].charId, private[source].metadata
    local previous = metadata.activeGroup

    if not charId or (name and not private[source].groups[name]) then return false end

    Standin.write('UPDATE character_groups SET isActive = (name = ?) WHERE charId = ?', {
        not isTemporary and name or '',
        charId,
    })

    metadata.activeGroup = name
    TriggerEvent('ox:setActiveGroup', source, name, previous)

    return true
end

---The player's group that has the same type as this one.
---@return string?
local function groupOfType(source, name)
    local function typeOf(group) return (GlobalState['group.' .. group] or {}).type or 'job' end

    for held in pairs(private[source].groups) do
        if typeOf(held) == typeOf(name) then return held end
    end
end

local methods = {
    setActiveGroup = setActiveGroup,

    setGroup = function(source, name, grade)
        local group, groups = GlobalState['group.' .. name], private[source].groups

        if not players[source].charId then return false end
        if (groups[name] or 0) == grade then return end
        if not group or (grade > 0 and not group.grades[grade]) then return print('Failed to set group (invalid)') end
        if grade > 0 and not groups[name] and groupOfType(source, name) then
            return print(("Failed to set group (already has group of type '%s')"):format(group.type))
        end

        setGroup(source, name, grade > 0 and grade or nil)

        return true
    end,

    get = function(source, key) return private[source].metadata[key] end,
    -- A new name is set with this, which raises nothing on the server.
    set = function(source, key, value) private[source].metadata[key] = value end,
    getGroup = function(source, name) return private[source].groups[name] end,
    getGroups = function(source) return private[source].groups end,
}

RegisterCommand('setgroup', function(_, args)
    local target = tonumber(args[1])

    if players[target] and args[2] then methods.setGroup(target, args[2], tonumber(args[3]) or 0) end
end, true)

local function findPlayer(filter)
    for _, player in pairs(players) do
        local matches = true

        for key, value in pairs(filter) do
            matches = matches and player[key] == value
        end

        if matches then return player end
    end
end

exports('GetPlayer', function(source) return players[tonumber(source)] end)
exports('GetPlayerFromCharId', function(charId) return findPlayer({ charId = charId }) end)
exports('GetPlayerFromFilter', findPlayer)

exports('GetVehicleData', function()
    return Standin.vehicles(function(_, name, brand) return { name = name, make = brand, price = 1000 } end)
end)

exports('CallPlayer', function(source, method, ...)
    if not players[tonumber(source)] then
        return print(('cannot call %s: no player %s'):format(method, source))
    end

    return methods[method](tonumber(source), ...)
end)

---@param identifier string
---@return integer?
local function toCharId(identifier)
    return math.tointeger(tonumber(tostring(identifier):match('^%d+$') or ''))
end

---Two letters and four digits, like the real ones.
---@param charId integer
---@return string
local function deriveStateId(charId)
    local block = charId // 10000

    return ('%c%c%04d'):format(65 + (14 + block // 26) % 26, 65 + (23 + block) % 26, charId % 10000)
end

---@param identifier string
---@return { charId: integer, userId: integer, stateId: string }?
local function findCharacter(identifier)
    local charId = toCharId(identifier)
    local column = charId and 'charId' or 'stateId'
    local query = ('SELECT charId, userId, stateId FROM characters WHERE %s = ?'):format(column)

    return MySQL.single.await(query, { charId or identifier })
end

---@param hex string
---@return integer userId
local function findOrCreateUser(hex)
    return MySQL.scalar.await('SELECT userId FROM users WHERE license2 = ?', { hex })
        or MySQL.insert.await('INSERT INTO users (license2) VALUES (?)', { hex })
end

local function logout(source)
    local player = players[source]

    if not player or not player.charId then return end

    local charId = player.charId

    private[source].groups = {}
    TriggerEvent('ox:playerLogout', source, player.userId, charId)
    MySQL.query.await('UPDATE characters SET lastPlayed = CURRENT_TIMESTAMP WHERE charId = ?', { charId })
    player.charId = nil
end

Standin.framework({
    save = function(character)
        local charId = toCharId(character.identifier)
        local row = findCharacter(character.identifier) or {
            -- Zero takes the next free id.
            charId = charId or 0,
            userId = findOrCreateUser(character.license),
            stateId = charId and deriveStateId(charId) or character.identifier,
        }

        MySQL.query.await([[
            INSERT INTO characters (charId, userId, stateId, firstName, lastName, gender, dateOfBirth)
            VALUES (?, ?, ?, ?, ?, 'non_binary', '1990-01-01')
            ON DUPLICATE KEY UPDATE firstName = VALUES(firstName), lastName = VALUES(lastName)
        ]], { row.charId, row.userId, row.stateId, character.firstName, character.lastName })

        if not character.job then return end

        charId = assert(findCharacter(character.identifier)).charId
        MySQL.query.await('DELETE FROM character_groups WHERE charId = ?', { charId })

        if character.job ~= 'unemployed' then saveGroup(charId, character.job, character.grade or 1, true) end
    end,

    load = function(source, character)
        local row = assert(findCharacter(character.identifier))
        local query = 'SELECT name, grade, isActive + 0 AS isActive FROM character_groups WHERE charId = ?'
        local groups, metadata = {}, { firstName = character.firstName, lastName = character.lastName }

        for _, group in ipairs(MySQL.query.await(query, { row.charId })) do
            groups[group.name] = group.grade

            if group.isActive == 1 then metadata.activeGroup = group.name end
        end

        players[source] = {
            source = source,
            userId = row.userId,
            charId = row.charId,
            stateId = row.stateId,
            identifier = character.license,
            username = GetPlayerName(source),
        }

        private[source] = { groups = groups, metadata = metadata }

        TriggerEvent('ox:playerLoaded', source, row.userId, row.charId)
    end,

    logout = logout,

    setJob = function(source, name, grade)
        if not players[source] or not players[source].charId then return end

        local old = groupOfType(source, name)

        if old and old ~= name and not setGroup(source, old, nil) then return end
        if name ~= 'unemployed' and setGroup(source, name, grade or 1) then setActiveGroup(source, name) end
    end,

    ownVehicle = function(identifier, plate, model)
        local owner = findCharacter(identifier) or error(('no character %s'):format(identifier))

        MySQL.query.await("INSERT INTO vehicles (plate, vin, owner, model, data) VALUES (?, ?, ?, ?, '{}')", {
            plate,
            ('1OXCORE%010d'):format(joaat(plate) & 0xFFFFFFFF),
            owner.charId,
            model,
        })
    end,
})

AddEventHandler('playerDropped', function()
    local dropped = source
    local player = players[dropped]

    if player and player.charId then
        private[dropped].groups = {}
        TriggerEvent('ox:playerLogout', dropped, player.userId, player.charId)
    end

    players[dropped], private[dropped] = nil, nil
end)
