local hooks = Standin.hooks()
local labels = { weapon_stungun = 'Tazer', weapon_teargas = 'Tear Gas', weapon_g17 = 'Glock 17', water = 'Water' }

---From 2.47 a hook's id is a string, and names an event that follows the action.
local function hasFollowUps()
    local major, minor = GetConvar('sandbox:oxInventoryVersion', '2.47.7'):match('^(%d+)%.(%d+)')

    return tonumber(major) > 2 or (tonumber(major) == 2 and tonumber(minor) >= 47)
end

local function getItems(name)
    local items = Standin.items(Standin.labels('ox_inventory', labels), Standin.upperWeapons)

    -- A picture is in `client`, which the server does not keep.
    for key, item in pairs(items) do
        items[key] = { name = key, label = item.label, weapon = item.type == 'weapon' or nil }
    end

    if not name then return items end

    return items[Standin.upperWeapons(name)]
end

exports('Items', getItems)
exports('ItemList', getItems)
exports('GetInventoryItems', Standin.slots)
exports('GetSlot', function(source, slot) return Standin.slots(source)[slot] end)

exports('registerHook', function(event, callback)
    local hook = hooks.add(event, callback)

    if hasFollowUps() then hook.id = ('%s:%s:%s'):format(hook.owner, event, hook.id) end

    return hook.id
end)

exports('removeHooks', function(id) hooks.remove(GetInvokingResource(), id) end)
AddEventHandler('onResourceStop', function(resource) hooks.remove(resource) end)

local function followUp(ids, success, payload)
    if not hasFollowUps() then return end

    SetTimeout(50, function()
        for _, id in ipairs(ids) do TriggerEvent(id, success, payload) end
    end)
end

---Runs the `createItem` hooks, which cannot refuse but can replace the metadata.
local function createMetadata(source, name, serial)
    local payload = { inventoryId = source, item = { name = name }, metadata = { serial = serial }, count = 1 }
    local ids = {}

    for _, hook in ipairs(hooks.list) do
        if hook.event == 'createItem' then
            local _, response = pcall(hook.callback, payload)

            if type(response) == 'table' then payload.metadata = response end

            ids[#ids + 1] = hook.id
        end
    end

    followUp(ids, true, payload)

    return payload.metadata
end

Standin.inventory({
    spell = Standin.upperWeapons,

    buy = function(source, name, serial, outcome)
        local metadata = createMetadata(source, name, serial)

        if outcome == 'broke' then return false end

        local payload = Standin.purchase(source, name, metadata)
        local allowed, ids = hooks.run('buyItem', payload)
        local success = allowed and outcome == 'ok'

        if success then Standin.put(source, { name = name, count = 1, metadata = metadata }) end

        followUp(ids, success, payload)

        return success
    end,

    give = function(source, name, serial)
        Standin.put(source, { name = name, count = 1, metadata = createMetadata(source, name, serial) })
    end,
})
