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

---@param getCatalogue? fun(): Catalogue
---@param prefix string
---@return table<string, string>
local function labelsOf(getCatalogue, prefix)
    local labels = {}

    for name, definition in pairs(getCatalogue and getCatalogue() or {}) do
        local label = type(definition) == 'table' and definition.label
        local isWanted = tostring(name):sub(1, #prefix):lower() == prefix

        if isWanted and type(label) == 'string' and utf8.len(label) then labels[name] = label end
    end

    return labels
end

function bridges.performers.listLabels(effect)
    local adapter = slots[effect.slot] and slots[effect.slot].adapter or {}

    return {
        weapons = labelsOf(adapter.weaponCatalogue, effect.prefix),
        items = labelsOf(adapter.itemCatalogue, effect.prefix),
    }
end

return bridges
