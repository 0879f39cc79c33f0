-- The tables that the core publishes, so that a lookup costs neither a query nor a WASM call.

---@class Access
---@field officer table
---@field exact table<string, true>
---@field prefixes string[]

GLOBAL = { STORAGE = { VEHICLES = {} } }

local published = {
    ---@type table<number?, Access>
    players = {},
    ---@type boolean
    hasVehicles = false,

    tables = {
        ---@type { everyone: boolean, listed: table<string?, true>, refusal: string }
        callers = { everyone = false, listed = {}, refusal = 'mdt_admin did not start. See the server console.' },
        ---@type table<string, string>
        weaponLabels = {},
    },

    ---@type table<string, Performer>
    performers = {},
}

---@type table<integer, table<string, any>> The bags that hold a value of ours.
local bagsSet = {}

---@param source integer
---@param bags table<string, any> False clears one.
local function setBags(source, bags)
    local state = Player(source).state
    local set = {}

    for key, value in pairs(bags) do
        set[key] = value or nil
        state:set(key, set[key], true)
    end

    bagsSet[source] = next(set) and set or nil
end

function published.withdrawPlayers()
    published.players = {}

    for source, bags in pairs(bagsSet) do
        for key in pairs(bags) do bags[key] = false end

        setBags(source, bags)
    end
end

function published.performers.publish(effect)
    published.tables[effect.name] = effect.value
end

function published.performers.publishPlayer(effect)
    published.players[effect.source] = effect.access or nil
    setBags(effect.source, effect.bags)

    -- A Lua table keeps the size of its busiest moment.
    if not next(bagsSet) then
        published.players = {}
        bagsSet = {}
    end
end

function published.performers.publishVehicles(effect)
    local vehicles = {}

    -- Hashes cross as signed numbers, which stay integers.
    for index, hash in ipairs(effect.hashes) do vehicles[hash & 0xFFFFFFFF] = effect.labels[index] end

    GLOBAL.STORAGE.VEHICLES = vehicles
    published.hasVehicles = true
end

return published
