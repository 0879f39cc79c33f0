---@meta
-- The natives that the sandbox imitates.

---A native's yes may be `1`, so test it rather than comparing it with `true`.
---@alias NativeBool boolean | 1

-- Both sides

---@return NativeBool
function IsDuplicityVersion() end

---@return integer
function GetGameTimer() end

---@param name string
---@return integer signedHash
function GetHashKey(name) end

---@param name string
---@param default string
---@return string
function GetConvar(name, default) end

---@param name string
---@param default integer
---@return integer
function GetConvarInt(name, default) end

---@return string
function GetCurrentResourceName() end

---@return string?
function GetInvokingResource() end

---@param resource string
---@return 'missing' | 'stopped' | 'starting' | 'started' | 'stopping'
function GetResourceState(resource) end

---@param resource string
---@param key string
---@return integer
function GetNumResourceMetadata(resource, key) end

---@param resource string
---@param key string
---@param index integer
---@return string?
function GetResourceMetadata(resource, key, index) end

---@param resource string
---@param file string
---@return string?
function LoadResourceFile(resource, file) end

---@param entity integer
---@return NativeBool
function DoesEntityExist(entity) end

---@param entity integer
---@return vector3
function GetEntityCoords(entity) end

-- Server

---@param name string
---@param handler fun(source: integer, args: string[], raw: string)
---@param isRestricted boolean
function RegisterCommand(name, handler, isRestricted) end

---@param command string
function ExecuteCommand(command) end

---@param resource string
---@return string
function GetResourcePath(resource) end

---@param key string
---@return string?
function GetResourceKvpString(key) end

---@param key string
---@param value string
function SetResourceKvp(key, value) end

---@param key string
function DeleteResourceKvp(key) end

---@return string[]
function GetPlayers() end

---@param playerId integer | string
---@return NativeBool
function DoesPlayerExist(playerId) end

---@param playerId integer | string
---@return string?
function GetPlayerName(playerId) end

---@param playerId integer | string
---@return string[]
function GetPlayerIdentifiers(playerId) end

---@param playerId integer | string
---@param kind string
---@return string?
function GetPlayerIdentifierByType(playerId, kind) end

---@param playerId integer | string
---@param object string
---@return NativeBool
function IsPlayerAceAllowed(playerId, object) end

---@param playerId integer | string
---@return integer
function GetPlayerPed(playerId) end

---@param playerId integer | string
---@return integer
function GetPlayerRoutingBucket(playerId) end

---@param networkId integer
---@return integer
function NetworkGetEntityFromNetworkId(networkId) end

---@param entity integer
---@return integer
function GetEntityType(entity) end

---@param entity integer
---@return integer signedHash
function GetEntityModel(entity) end

---@param entity integer
---@return integer
function GetEntityRoutingBucket(entity) end

---@param vehicle integer
---@return string
function GetVehicleNumberPlateText(vehicle) end

-- Client

---@return integer
function PlayerId() end

---@param player integer
---@return integer
function GetPlayerServerId(player) end

---@return string[]
function GetAllVehicleModels() end

---@param model integer | string
---@return string labelKey
function GetDisplayNameFromVehicleModel(model) end

---@param model integer | string
---@return string labelKey
function GetMakeNameFromVehicleModel(model) end

---@return boolean | 1
function IsNuiFocused() end

---@return integer language 0 is English.
function GetCurrentLanguage() end

---@param labelKey string
---@return string
function GetLabelText(labelKey) end

---@param entity integer
---@return integer
function NetworkGetNetworkIdFromEntity(entity) end

---@param entity integer
---@return NativeBool
function NetworkGetEntityIsNetworked(entity) end

---@param url string
---@param callback fun(status: integer, body: string?, headers: table, failure: string?)
---@param method? string
---@param data? string
---@param headers? table<string, string>
function PerformHttpRequest(url, callback, method, data, headers) end

---@param method string
---@param url string
---@param body string
---@return integer status
---@return string body
function AnswerSandboxHttpRequest(method, url, body) end
