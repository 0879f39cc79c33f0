-- The exports. Lookups read the published tables; the rest go to the core. types/mdt_admin.lua describes them.

local core = require 'lua.server.core'
local plain = require 'lua.server.plain'
local published = require 'lua.server.effects.published'

---@return boolean
local function isCallerAllowed()
    local callers = published.tables.callers

    return callers.everyone or callers.listed[GetInvokingResource()] == true
end

---@param name string
---@param handler function
local function export(name, handler)
    exports(name, function(...)
        if not isCallerAllowed() then return { error = published.tables.callers.refusal } end

        return handler(...)
    end)
end

---Refuses with false, since a table is true in Lua.
---@param name string
---@param handler fun(...): boolean
local function exportQuestion(name, handler)
    exports(name, function(...)
        return isCallerAllowed() and handler(...)
    end)
end

---@param source any
---@return Access?
local function accessOf(source)
    return published.players[tonumber(source)]
end

exportQuestion('isOfficer', function(source)
    return accessOf(source) ~= nil
end)

exportQuestion('hasPermission', function(source, permission)
    local access = accessOf(source)

    if not access or type(permission) ~= 'string' then return false end
    if access.exact[permission] then return true end

    for _, prefix in ipairs(access.prefixes) do
        if permission:sub(1, #prefix) == prefix then return true end
    end

    return false
end)

export('getOfficerBySource', function(source)
    local access = accessOf(source)

    return access and access.officer or { error = ('Player %s is not an active officer.'):format(source) }
end)

export('getVehicleLabel', function(hashOrModel)
    -- The core reads its file on the tick after the start, unless it is asked sooner.
    if not published.hasVehicles then core.send({ type = 'vehiclesWanted' }) end

    local labels = GLOBAL.STORAGE.VEHICLES
    local hash = math.tointeger(tonumber(hashOrModel))

    return type(hashOrModel) == 'string' and labels[joaat(hashOrModel) & 0xFFFFFFFF]
        or hash and labels[hash & 0xFFFFFFFF]
        or { error = ('No vehicle is known as %s.'):format(hashOrModel) }
end)

export('getWeaponLabel', function(model)
    return published.tables.weaponLabels[tostring(model):lower()]
        or { error = ('No weapon is known as %s.'):format(model) }
end)

for _, name in ipairs({
    'getOfficer', 'createOfficer', 'updateOfficer', 'deleteOfficer', 'getDepartment', 'getRanks', 'getCharges',
    'getCharacter', 'resolveWeaponModel', 'registerWeapon', 'invalidateCaches', 'getRoster', 'getTemplates',
    'getLicenses', 'createRank', 'updateRank', 'deleteRank', 'getWeapon', 'updateWeapon', 'updateCharge',
    'getPlate', 'updatePlate',
}) do
    export(name, function(first, second, third)
        local ok, args = pcall(plain, { first = first, second = second, third = third })

        if not ok then return { error = ('The arguments have %s.'):format(args) } end

        local reply = promise.new()

        core.call({ type = 'export', name = name, caller = GetInvokingResource(), args = args }, {
            finish = function(value) reply:resolve(value) end,
            abort = function(reason) reply:resolve({ error = ('The call did not finish: %s.'):format(reason) }) end,
        })

        return Citizen.Await(reply)
    end)
end
