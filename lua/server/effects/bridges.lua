-- Holds the framework's and the inventory's adapter, and passes on what they report.

local core = require 'lua.server.core'

---@type table<string, { adapter: any, handlers: table[] }>
local slots = {}

local bridges = {
    ---@type table<string, Performer>
    performers = {},
}

---@type table<string, fun(source: integer, subject: any, isNew: boolean?)>
local reporters = {
    framework = function(source, character, isNew)
        core.send({ type = 'character', source = source, character = character, isNew = isNew })

        -- A framework can finish loading a character after its player has left.
        if not DoesPlayerExist(tostring(source)) then core.send({ type = 'character', source = source }) end
    end,

    -- This runs inside the inventory's hook, so the core hears of it afterwards.
    inventory = function(source, item)
        SetTimeout(0, function() core.send({ type = 'purchase', source = source, item = item }) end)
    end,
}

---@param name string
local function detach(name)
    local slot = slots[name]

    if not slot then return end

    slots[name] = nil

    for _, handler in ipairs(slot.handlers) do RemoveEventHandler(handler) end

    -- It can only fail if the other resource is gone, and its hooks with it.
    if slot.adapter.detach then pcall(slot.adapter.detach) end
end

function bridges.detachAll()
    for name in pairs(slots) do detach(name) end
end

function bridges.performers.detachBridge(effect)
    detach(effect.slot)
end

function bridges.performers.attachBridge(effect)
    local slot = { adapter = require('lua.bridges.' .. effect.module), handlers = {} }

    slots[effect.slot] = slot

    if not slot.adapter.attach then return false end

    local function listen(event, handler)
        slot.handlers[#slot.handlers + 1] = AddEventHandler(event, handler)
    end

    return slot.adapter.attach(listen, reporters[effect.slot])
end

function bridges.performers.listCharacters(effect)
    local found = {}

    for index, source in ipairs(effect.sources) do
        found[index] = { source = source, character = slots.framework.adapter.character(source) }
    end

    return found
end

function bridges.performers.describeJob(effect)
    return slots.framework.adapter.job(effect.job)
end

---@param effect { source: integer, characterId: string }
---@return boolean
local function isStillLoaded(effect)
    local character = slots.framework.adapter.character(effect.source)

    return character ~= nil and character.id == effect.characterId
end

function bridges.performers.setJob(effect)
    if not isStillLoaded(effect) then return end

    slots.framework.adapter.setJob(effect.source, effect.job, effect.grade or nil, effect.asMain)
end

function bridges.performers.setCallsign(effect)
    local setCallsign = slots.framework.adapter.setCallsign

    if setCallsign and isStillLoaded(effect) then setCallsign(effect.source, effect.callsign or nil) end
end

function bridges.performers.isSpawning(effect)
    local isSpawning = slots.framework.adapter.isSpawning

    return isSpawning ~= nil and isSpawning(effect.source)
end

function bridges.performers.listItems(effect)
    return slots.inventory.adapter.items(effect.source)
end

---@param value any From another resource's list.
---@return string?
local function textOf(value)
    return type(value) == 'string' and utf8.len(value) and value or nil
end

---@param getCatalogue? fun(): Catalogue
---@param describe fun(name: string, definition: table): any
---@return table<string, any>
local function describeAll(getCatalogue, describe)
    local described = {}

    for name, definition in pairs(getCatalogue and getCatalogue() or {}) do
        if textOf(name) and type(definition) == 'table' then described[name] = describe(name, definition) end
    end

    return described
end

function bridges.performers.listLabels(effect)
    local adapter = slots[effect.slot] and slots[effect.slot].adapter or {}

    return {
        weapons = describeAll(adapter.weaponCatalogue, function(_, weapon) return textOf(weapon.label) end),

        -- A server has thousands of other items, which would take long to hand over.
        items = describeAll(adapter.itemCatalogue, function(name, item)
            local isWeapon = item.weapon == true or item.type == 'weapon'

            if not isWeapon and name:sub(1, #effect.prefix):lower() ~= effect.prefix then return nil end

            return { label = textOf(item.label) or name, isWeapon = isWeapon, image = textOf(item.image) }
        end),
    }
end

---@type ListedVehicle[] Kept between the pages of one listing.
local vehicles = {}

---@param effect { first: integer, count: integer }
function bridges.performers.listFrameworkVehicles(effect)
    local getVehicles = slots.framework and slots.framework.adapter.vehicles

    if effect.first == 1 then
        vehicles = {}

        for key, vehicle in pairs(getVehicles and getVehicles() or {}) do
            local model = type(vehicle) == 'table' and (textOf(vehicle.model) or textOf(key))

            if model then
                local brand = vehicle.brand or vehicle.make

                vehicles[#vehicles + 1] = { model = model, name = textOf(vehicle.name), brand = textOf(brand) }
            end
        end
    end

    local page = table.move(vehicles, effect.first, effect.first + effect.count - 1, 1, {})

    if #page < effect.count then vehicles = {} end

    return page
end

return bridges
