-- Version 2.0, plus the hooks and listeners of later editions unless `sandbox:qbListeners` is off at start.

local MAX_SLOTS = 40
local OFF = { ['0'] = true, ['false'] = true, off = true, no = true }

local hooks, listeners = Standin.hooks(), Standin.hooks()

-- Nothing is removed when its owner stops, and anyone can remove anything.
if not OFF[GetConvar('sandbox:qbListeners', 'true')] then
    exports('AddHook', function(event, callback) return hooks.add(event, callback).id end)
    exports('RemoveHook', function(_, id) hooks.remove(nil, assert(id)) end)
    exports('AddListener', function(event, callback) return listeners.add(event, callback).id end)
    exports('RemoveListener', function(_, id) listeners.remove(nil, assert(id)) end)
end

-- Stashes only: a player's items are kept by QBCore.
exports('GetInventory', function() return nil end)
exports('GetItemBySlot', function(source, slot) return Standin.slots(source)[tonumber(slot)] end)

exports('GetSlots', function(source)
    local used = 0

    for _ in pairs(Standin.slots(source)) do used = used + 1 end

    return used, MAX_SLOTS - used
end)

---@param source integer
---@return table? player Nil beside a framework that the original would not start with.
local function playerOf(source)
    if GetResourceState('qb-core') ~= 'started' then return nil end

    return exports['qb-core']:GetCoreObject({ 'Functions' }).Functions.GetPlayer(source)
end

local function addItem(source, name, serial, reason)
    local kind = Standin.hasWeaponPrefix(name) and 'weapon' or 'item'

    -- Made before the slot is filled, so it lacks the serial.
    local data = {
        toId = source,
        toType = 'player',
        toSlot = Standin.freeSlot(source),
        item = { name = name, amount = 1, info = {}, type = kind },
        amount = 1,
        reason = reason,
    }

    if data.toSlot > MAX_SLOTS or not hooks.run('ItemAdded', kind, data) then return false end

    Standin.put(source, { name = name, amount = 1, info = { serie = serial, quality = 100 }, type = kind })

    local player = playerOf(source)

    if player then player.Functions.SetPlayerData('items', Standin.slots(source)) end

    for _, listener in ipairs(listeners.list) do
        if listener.event == 'ItemAdded' then pcall(listener.callback, kind, data) end
    end

    return true
end

Standin.inventory({
    spell = string.lower,

    buy = function(source, name, serial, outcome)
        if outcome == 'broke' then return false end

        local offer = { name = name, slot = 1, info = {} }
        local allowed = hooks.run('ItemBought', 'ammunation', { toId = source, item = offer, amount = 1 })

        if not allowed or outcome ~= 'ok' then return false end

        local player = playerOf(source)

        if player then player.Functions.RemoveMoney('cash', 1000, 'shop-purchase') end

        local isAdded = addItem(source, name, serial, 'shop-purchase')

        -- Names no buyer, and comes even if the item did not fit.
        TriggerEvent('qb-shops:server:UpdateShopItems', 'ammunation', offer, 1)

        return isAdded
    end,

    give = function(source, name, serial)
        addItem(source, name, serial, 'give item command')
    end,
})
