-- It has no catalogue of its own: its items are QBCore's.

local convert = require 'lua.bridges.convert'
local hook = require 'lua.bridges.hook'
local qbCore = require 'lua.bridges.qb_core'

local attach, detach = hook({
    resource = 'qb-inventory',
    add = function(handler) return exports['qb-inventory']:AddListener('ItemAdded', handler) end,
    remove = function(id) exports['qb-inventory']:RemoveListener('ItemAdded', id) end,

    translate = function(_, data)
        if data.reason ~= 'shop-purchase' or data.toType ~= 'player' then return end

        local source = math.tointeger(tonumber(data.toId))
        local item = convert.item(data.item)

        -- The payload can predate the serial, which is made as the slot is filled.
        if source and not item.serial and data.toSlot then
            local slot = exports['qb-inventory']:GetItemBySlot(source, data.toSlot)

            if slot and slot.name == item.name then item = convert.item(slot) end
        end

        return source, item
    end,
})

---One call, where asking the inventory takes one for each slot.
---@param source integer
---@return Item[]
local function carriedBy(source)
    local player = qbCore.player(source)

    return convert.items(player and player.PlayerData.items)
end

---Version 2.0 has no listeners. Its shop takes the money, adds the item and raises an event, all in one go. Only the
---money's event names the buyer, and what they bought is what they did not carry then.
---@param listen Listen
---@param report fun(source: integer, item: Item)
local function followPayments(listen, report)
    ---@type { source: integer, serials: table<any, true> }?
    local payment

    listen('onResourceStop', qbCore.forget)

    listen('QBCore:Server:OnMoneyChange', function(source, _, _, action, reason)
        if action ~= 'remove' or reason ~= 'shop-purchase' then return end

        payment = { source = source, serials = {} }

        for _, item in ipairs(carriedBy(source)) do
            if item.serial then payment.serials[item.serial] = true end
        end

        -- Another script may use the same reason, and raise no event.
        SetTimeout(0, function() payment = nil end)
    end)

    listen('qb-shops:server:UpdateShopItems', function(_, offer)
        local paid = payment

        payment = nil

        if not paid then return end

        for _, item in ipairs(carriedBy(paid.source)) do
            local isNew = item.serial and not paid.serials[item.serial]

            if isNew and item.name:lower() == offer.name:lower() then report(paid.source, item) end
        end
    end)
end

---@type InventoryBridge
return {
    attach = function(listen, report)
        -- Indexing a missing export raises.
        if pcall(function() return exports['qb-inventory'].AddListener end) then return attach(listen, report) end

        followPayments(listen, report)

        return true
    end,

    detach = detach,

    -- No export lists a player's items: `GetInventory` knows only stashes.
    items = function(source)
        local inventory = exports['qb-inventory']
        local used, free = inventory:GetSlots(source)
        local slots = {}

        for slot = 1, used + (free or 0) do
            slots[slot] = inventory:GetItemBySlot(source, slot)
        end

        return convert.items(slots)
    end,
}
