---@alias Outcome 'ok'|'cancelled'|'broke'

---@class StandinInventory
---@field spell fun(name: string): string
---@field buy fun(source: integer, name: string, serial: string?, outcome: Outcome): boolean? Whether it was delivered.
---@field give fun(source: integer, name: string, serial: string?)

---@type table<integer, table<integer, table>>
local carried = {}

---@param source integer|string
---@return table<integer, table> slots
function Standin.slots(source)
    return carried[tonumber(source)] or {}
end

---Starts after the hotbar, so that the slots have a gap, as real ones do.
---@param source integer
---@return integer
function Standin.freeSlot(source)
    local slots, slot = Standin.slots(source), 6

    while slots[slot] do slot = slot + 1 end

    return slot
end

---@param source integer
---@param item table
---@return integer slot
function Standin.put(source, item)
    item.slot = Standin.freeSlot(source)
    carried[source] = Standin.slots(source)
    carried[source][item.slot] = item

    return item.slot
end

---The payload of ox_inventory's `buyItem` hook, which others copy.
---@param source integer
---@param name string
---@param metadata table
---@return table
function Standin.purchase(source, name, metadata)
    return {
        source = source,
        shopType = 'Ammunation',
        shopId = 1,
        toInventory = source,
        toSlot = Standin.freeSlot(source),
        itemName = name,
        metadata = metadata,
        count = 1,
        price = 1000,
        totalPrice = 1000,
        currency = 'money',
    }
end

---A list of hooks. Any event name is accepted, and a wrong one never fires.
function Standin.hooks()
    local hooks, lastId = { list = {} }, 0

    ---@return table hook
    function hooks.add(event, callback)
        lastId = lastId + 1

        local hook = { id = lastId, event = event, callback = callback, owner = GetInvokingResource() }

        hooks.list[#hooks.list + 1] = hook

        return hook
    end

    ---@param owner? string Any, if nil.
    ---@param id? any All of them, if nil.
    function hooks.remove(owner, id)
        for i = #hooks.list, 1, -1 do
            local hook = hooks.list[i]

            if (not owner or hook.owner == owner) and (not id or hook.id == id) then table.remove(hooks.list, i) end
        end
    end

    ---Stops at the first hook that returns false. Errors are swallowed.
    ---@return boolean allowed
    ---@return any[] ids Of the hooks that ran.
    function hooks.run(event, ...)
        local ids = {}

        for _, hook in ipairs(hooks.list) do
            if hook.event == event then
                ids[#ids + 1] = hook.id

                if hook.callback and select(2, pcall(hook.callback, ...)) == false then return false, ids end
            end
        end

        return true, ids
    end

    return hooks
end

---ox_inventory's spelling: weapons in upper case, the rest in lower.
---@param name string
---@return string
function Standin.upperWeapons(name)
    return Standin.hasWeaponPrefix(name) and name:upper() or name:lower()
end

---The catalogue of an inventory that has no well-known labels of its own.
---@param spell fun(name: string): string
---@return table<string, table>
function Standin.stock(spell)
    return Standin.items(Standin.labels(GetCurrentResourceName(), { weapon_g17 = 'Glock 17', water = 'Water' }), spell)
end

---Connects an inventory to the events that the sandbox drives it with.
---@param inventory StandinInventory
function Standin.inventory(inventory)
    AddEventHandler('sandbox:buy', function(source, item, serial, outcome)
        local delivered = inventory.buy(tonumber(source), inventory.spell(item), serial, outcome or 'ok')

        print(('[%s] purchase %s'):format(GetCurrentResourceName(), delivered and 'delivered' or 'refused'))
    end)

    AddEventHandler('sandbox:give', function(source, item, serial)
        inventory.give(tonumber(source), inventory.spell(item), serial)
    end)
end

-- Items belong to a character. Following the sandbox's events rather than a framework's makes any pairing work.
local function empty(source)
    carried[tonumber(source)] = nil
end

AddEventHandler('sandbox:loadCharacter', empty)
AddEventHandler('sandbox:logout', empty)
AddEventHandler('playerDropped', function() empty(source) end)
