-- `lib.locale` and `locale`: locales/en.json, overlaid by the language in `ox:locale`.

---@type table<string, string>
local phrases = {}

---@param group table
---@param prefix string
local function addPhrases(group, prefix)
    for key, value in pairs(group) do
        if type(value) == 'table' then addPhrases(value, prefix .. key .. '.') else phrases[prefix .. key] = value end
    end
end

---@param language string
local function addLanguage(language)
    local file = ('locales/%s.json'):format(language)
    local text = LoadResourceFile(cache.resource, file)
    if not text then warn(("could not load '%s'"):format(file)) end
    addPhrases(json.decode(text) or {}, '')
end

---@param key string
---@return string
function locale(key, ...)
    local phrase = phrases[key]
    if phrase and ... then return phrase:format(...) end
    return phrase or key
end

---@param language? string
local function setLanguage(language)
    language = language or GetConvar('ox:locale', 'en')
    phrases = {}
    addLanguage('en')
    if language ~= 'en' then addLanguage(language) end

    for key, phrase in pairs(phrases) do
        if type(phrase) == 'string' then phrases[key] = phrase:gsub('%${(.-)}', phrases) end
    end
end

-- A player has chosen their own language.
AddEventHandler('ox_lib:setLocale', setLanguage)

return setLanguage
