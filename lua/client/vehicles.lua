-- Lists this game's vehicles for the server, a page at a time.

local MODELS_PER_FRAME = 50

---@type string[]? Kept between the pages of one listing, since the native's order is not stable.
local models

---@param text any
---@param maxLength integer
---@return string
local function bounded(text, maxLength)
    local length = type(text) == 'string' and utf8.len(text)

    if not length then return '' end

    return length > maxLength and text:sub(1, utf8.offset(text, maxLength + 1) - 1) or text
end

---@param request { token: string, first: integer, count: integer, maxLength: integer }
lib.callback.register(cache.resource .. ':listVehicles', function(request)
    local listing = request.first > 1 and models or GetAllVehicleModels()
    local last = math.min(request.first + request.count - 1, #listing)
    local vehicles = {}

    models = last < #listing and listing or nil

    for index = request.first, last do
        local model = listing[index] --[[@as string]]
        local hash = joaat(model)

        vehicles[#vehicles + 1] = {
            bounded(model, request.maxLength),
            bounded(GetLabelText(GetDisplayNameFromVehicleModel(hash)), request.maxLength),
            bounded(GetLabelText(GetMakeNameFromVehicleModel(hash)), request.maxLength),
        }

        if index % MODELS_PER_FRAME == 0 and index < last then Wait(0) end
    end

    return { token = request.token, total = #listing, language = GetCurrentLanguage(), vehicles = vehicles }
end)

-- A joining client runs no thread until every resource has loaded, and could not answer before.
CreateThread(function() TriggerServerEvent(cache.resource .. ':clientReady', GetCurrentLanguage()) end)
