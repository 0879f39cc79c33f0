Standin = {}

local commonLabels = {
    weapon_appistol = 'AP Pistol',
    weapon_carbinerifle = 'Carbine Rifle',
    weapon_combatpistol = 'Combat Pistol',
    weapon_knife = 'Knife',
    weapon_machinepistol = 'Machine Pistol',
    weapon_microsmg = 'Micro SMG',
    weapon_nightstick = 'Nightstick',
    weapon_pistol = 'Pistol',
    weapon_pumpshotgun = 'Pump Shotgun',
    weapon_revolver_mk2 = 'Revolver MK2',
    weapon_smokegrenade = 'Smoke Grenade',
    weapon_stungun = 'Taser',
}

---The labels in the convar `sandbox:labels:<source>`, or else the common ones overlaid with a source's own.
---@param source string
---@param own table<string, string>
---@return table<string, string>
function Standin.labels(source, own)
    local convar = 'sandbox:labels:' .. source
    local text = GetConvar(convar, '')

    if text ~= '' then
        local labels = json.decode(text)

        return type(labels) == 'table' and labels or error(('%s is not a JSON object'):format(convar))
    end

    local labels = {}

    for name, label in pairs(commonLabels) do labels[name] = label end
    for name, label in pairs(own) do labels[name] = label end

    return labels
end

---@param convar string One that `:item` or `:dealer` fills.
---@return table<string, table>
local function added(convar)
    return json.decode(GetConvar(convar, '{}'))
end

---@param name string
---@return boolean
function Standin.hasWeaponPrefix(name)
    return name:lower():find('^weapon_') ~= nil
end

---Item definitions keyed by name, as QBCore has them, with the weapons of `:item`.
---@param labels table<string, string>
---@param spell fun(name: string): string
---@return table<string, table>
function Standin.items(labels, spell)
    local items = {}

    local function add(name, label, kind, image)
        items[name] = { name = name, label = label, type = kind, image = image or name .. '.png' }
    end

    for name, label in pairs(labels) do
        add(spell(name), label, Standin.hasWeaponPrefix(name) and 'weapon' or 'item')
    end

    for name, item in pairs(added('sandbox:items')) do add(spell(name), item.label, 'weapon', item.image) end

    add(spell('weapon_repair_kit'), 'Repair Kit', 'item')

    return items
end

---The framework's own list of vehicles, keyed by model, with those of `:dealer`.
---@param define fun(model: string, name: string, brand: string): table
---@return table<string, table>
function Standin.vehicles(define)
    local vehicles = {}

    for model, vehicle in pairs(added('sandbox:vehicles')) do
        vehicles[model] = define(model, vehicle.name, vehicle.brand or '')
    end

    return vehicles
end

---Answers an export under the name of a resource that this one provides.
---@param resource string
---@param name string
---@param handler function
function Standin.exportAs(resource, name, handler)
    AddEventHandler(('__cfx_export_%s_%s'):format(resource, name), function(setCallback)
        setCallback(handler)
    end)
end
