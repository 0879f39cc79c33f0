-- Only what the sandbox imitates is listed, so a native that no test could run is reported.

stds.fxserver_shared = {
    globals = { 'GlobalState' },
    read_globals = {
        'AddEventHandler', 'Citizen', 'ClearTimeout', 'CreateThread', 'DoesEntityExist', 'GetConvar', 'GetConvarInt',
        'GetCurrentResourceName', 'GetEntityCoords', 'GetGameTimer', 'GetHashKey', 'GetInvokingResource',
        'GetNumResourceMetadata', 'GetResourceMetadata', 'GetResourceState', 'IsDuplicityVersion', 'LoadResourceFile',
        'Player', 'RegisterNetEvent', 'RemoveEventHandler', 'SetTimeout', 'TriggerEvent', 'Wait', 'exports', 'joaat',
        'json', 'msgpack', 'promise', 'source', 'vec3', 'vector3',
    },
}

stds.fxserver_server = {
    read_globals = {
        'DeleteResourceKvp', 'DoesPlayerExist', 'ExecuteCommand', 'GetEntityModel', 'GetEntityRoutingBucket',
        'GetEntityType', 'GetPlayerIdentifierByType', 'GetPlayerIdentifiers', 'GetPlayerName', 'GetPlayerPed',
        'GetPlayerRoutingBucket', 'GetPlayers', 'GetResourceKvpString', 'GetResourcePath', 'GetVehicleNumberPlateText',
        'IsPlayerAceAllowed', 'NetworkGetEntityFromNetworkId', 'PerformHttpRequest', 'RegisterCommand',
        'SetEntityRoutingBucket', 'SetPlayerRoutingBucket', 'SetResourceKvp', 'TriggerClientEvent',
    },
}

stds.fxserver_client = {
    globals = { 'LocalPlayer' },
    read_globals = {
        'GetAllVehicleModels', 'GetCurrentLanguage', 'GetDisplayNameFromVehicleModel', 'GetLabelText',
        'GetMakeNameFromVehicleModel', 'GetPlayerServerId', 'IsNuiFocused', 'NetworkGetEntityIsNetworked',
        'NetworkGetNetworkIdFromEntity', 'PlayerId', 'SetNuiFocus', 'TriggerServerEvent',
    },
}

stds.libraries = { read_globals = { 'cache', 'lib', 'locale' } }

std = 'lua54+fxserver_shared+fxserver_server+fxserver_client+libraries'
max_line_length = 120
exclude_files = { 'target/**', '**/node_modules/**' }

files['lua'] = { globals = { 'GLOBAL' } }
files['lua/server'] = { std = 'lua54+fxserver_shared+fxserver_server+libraries' }
files['lua/client'] = { std = 'lua54+fxserver_shared+fxserver_client+libraries' }

-- In a manifest, every key is an undefined global.
files['**/fxmanifest.lua'] = { ignore = { '113' } }

-- Files of definitions only name globals and arguments, and the sandbox's files define what scripts may only read.
local definesGlobals = { '111', '112', '121', '122' }
files['types'] = { ignore = definesGlobals, unused = false }
files['sandbox/definitions'] = { ignore = definesGlobals, unused = false }
files['sandbox/runtime'] = { ignore = definesGlobals, read_globals = { 'AnswerSandboxHttpRequest' } }
files['sandbox'] = { read_globals = { 'MySQL' } }
files['sandbox/resources'] = { globals = { 'Standin' } }
files['sandbox/resources/ox_lib'] = { ignore = definesGlobals, read_globals = { 'Page', 'ShowOnSandboxScreen' } }
files['sandbox/resources/oxmysql'] = { ignore = definesGlobals }
