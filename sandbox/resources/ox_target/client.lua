-- Global vehicle options and box zones only.
-- `groups` and `items` hide nothing, as on a framework that ox_target has no adapter for.

local DEFAULT_DISTANCE = 7

local options = {}
---@type table<integer, table>
local zones = {}
local lastZone = 0

---@param resource string
---@param name? string All of that resource's options, if nil.
---@param warns? boolean
local function remove(resource, name, warns)
    for i = #options, 1, -1 do
        if options[i].resource == resource and (not name or options[i].name == name) then
            table.remove(options, i)

            if warns then warn(("Replacing existing target option '%s'."):format(name)) end
        end
    end
end

exports('addGlobalVehicle', function(added)
    local resource = GetInvokingResource()

    if added.label then added = { added } end

    -- Only earlier calls' options are replaced: a name that is twice in one call stays twice.
    for _, option in ipairs(added) do
        if option.name then remove(resource, option.name, true) end
    end

    for _, option in ipairs(added) do
        option.resource = resource
        options[#options + 1] = option
    end
end)

exports('removeGlobalVehicle', function(names)
    for _, name in ipairs(type(names) == 'table' and names or { names }) do
        remove(GetInvokingResource(), name)
    end
end)

exports('addBoxZone', function(zone)
    lastZone = lastZone + 1
    zone.resource, zones[lastZone] = GetInvokingResource(), zone

    return lastZone
end)

exports('removeZone', function(id)
    if not zones[id] then return warn(('attempted to remove a zone that does not exist (id: %s)'):format(id)) end

    zones[id] = nil
end)

AddEventHandler('onClientResourceStop', function(resource)
    remove(resource)

    for id, zone in pairs(zones) do
        if zone.resource == resource then zones[id] = nil end
    end
end)

local function isShown(option, entity, distance, coords)
    if distance > (option.distance or DEFAULT_DISTANCE) then return false end
    if not option.canInteract then return true end

    -- An error hides the option without a word.
    local ok, shown = pcall(option.canInteract, entity, distance, coords, option.name)

    return ok and shown
end

local WITHHELD = { 'icon', 'groups', 'items', 'canInteract', 'onSelect', 'export', 'event', 'serverEvent', 'command' }

local function choose(option, entity, distance, coords)
    local response = {}

    for key, value in pairs(option) do response[key] = value end
    for _, key in ipairs(WITHHELD) do response[key] = nil end

    response.entity, response.distance, response.coords = entity, distance, coords

    if option.onSelect then
        option.onSelect(response)
    elseif option.export then
        exports[option.resource][option.export](nil, response)
    elseif option.event then
        TriggerEvent(option.event, response)
    elseif option.serverEvent then
        response.entity = NetworkGetEntityIsNetworked(entity) and NetworkGetNetworkIdFromEntity(entity) or 0
        TriggerServerEvent(option.serverEvent, response)
    elseif option.command then
        ExecuteCommand(option.command)
    end
end

local function aim(offered, entity, distance, coords)
    local shown, labels = {}, {}

    for _, option in ipairs(offered) do
        if isShown(option, entity, distance, coords) then
            shown[#shown + 1] = option
            labels[#labels + 1] = option.label
        end
    end

    print(('options: %s'):format(labels[1] and table.concat(labels, ', ') or 'none'))

    for _, option in ipairs(shown) do choose(option, entity, distance, coords) end
end

AddEventHandler('sandbox:target', function(entity, distance)
    aim(options, entity, distance, GetEntityCoords(entity))
end)

-- A zone's rotation is ignored.
AddEventHandler('sandbox:aim', function(x, y, z)
    local point, offered = vec3(x, y, z), {}

    for _, zone in pairs(zones) do
        local function spans(axis) return math.abs(point[axis] - zone.coords[axis]) <= zone.size[axis] / 2 end

        if spans('x') and spans('y') and spans('z') then
            table.move(zone.options, 1, #zone.options, #offered + 1, offered)
        end
    end

    aim(offered, 0, 1.0, point)
end)
