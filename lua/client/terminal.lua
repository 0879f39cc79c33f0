-- The ways to ask for the terminal: a key, desks and an export. The server decides whether it opens.

---@class Doors
---@field command string
---@field key string
---@field desks string[][] Each is a position, a size and a rotation.

---@type Doors|false
local doors = false
---@type OxKeybind?
local keybind
---@type integer[]
local zones = {}

local function open()
    TriggerServerEvent(cache.resource .. ':openTerminal')
end

local function placeDesks()
    if GetResourceState('ox_target') ~= 'started' then return end

    for _, zone in ipairs(zones) do exports.ox_target:removeZone(zone) end

    zones = {}

    for index, desk in ipairs(doors and doors.desks or {}) do
        local function number(place) return (tonumber(desk[place]) or 0) + 0.0 end

        zones[index] = exports.ox_target:addBoxZone({
            coords = vec3(number(1), number(2), number(3)),
            size = vec3(number(4), number(5), number(6)),
            rotation = number(7),
            options = { {
                label = locale('home.open'),
                icon = 'fa-solid fa-computer',
                distance = 2.0,
                canInteract = function() return LocalPlayer.state.mdt_dep_id ~= nil end,
                onSelect = open,
            } },
        })
    end
end

---@param offered Doors|false
RegisterNetEvent(cache.resource .. ':offerTerminal', function(offered)
    doors = offered

    -- A keybind cannot be removed, and its name is not prefixed for us.
    keybind = keybind or doors and lib.addKeybind({
        name = cache.resource .. '_terminal',
        description = locale('home.open'),
        defaultKey = doors.key,
        onPressed = open,
    }) or nil

    if keybind then keybind:disable(not doors) end

    if doors and doors.command ~= '' then
        TriggerEvent('chat:addSuggestion', '/' .. doors.command, locale('home.open'))
    end

    placeDesks()
end)

-- ox_target forgets its zones when it stops, and takes ours away when we do.
AddEventHandler('onResourceStop', function(name)
    if name == 'ox_target' then zones = {} end
end)

AddEventHandler('onClientResourceStart', function(name)
    if name == 'ox_target' then placeDesks() end
end)

exports('openTerminal', open)
