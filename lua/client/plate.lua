-- The "Check plate" option. The server decides who may use it and what it shows.

local OPTION = cache.resource .. ':checkPlate'

local isAdded = false

local function addOption()
    if isAdded or GetResourceState('ox_target') ~= 'started' then return end

    isAdded = true
    exports.ox_target:addGlobalVehicle({
        name = OPTION,
        label = locale('plate_check'),
        icon = 'fa-solid fa-magnifying-glass',
        distance = 4.0,

        canInteract = function(entity)
            return LocalPlayer.state.mdt_can_check_plates and NetworkGetEntityIsNetworked(entity) and true or false
        end,

        onSelect = function(data)
            TriggerServerEvent(OPTION, NetworkGetNetworkIdFromEntity(data.entity))
        end,
    })
end

-- Not as this file loads: a joining client calls ox_target started before its scripts have run.
AddEventHandler('onClientResourceStart', function(name)
    if name == cache.resource or name == 'ox_target' then addOption() end
end)

AddEventHandler('onResourceStop', function(name)
    if name == cache.resource and isAdded then exports.ox_target:removeGlobalVehicle(OPTION) end
    if name == 'ox_target' then isAdded = false end
end)

