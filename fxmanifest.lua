fx_version 'cerulean'
game 'gta5'
lua54 'yes'
node_version '22'

name 'mdt_admin'
description 'Sets up and recovers the database behind a police and EMS terminal'
version '1.3.0'
license 'MIT'

dependencies {
    '/server:14583', -- Earlier builds with Node 22 lose SQL error numbers, or never free a callback.
    '/onesync',
    'oxmysql',
    'ox_lib',
}

ox_lib 'locale'

shared_script '@ox_lib/init.lua'

-- The loader comes first: Lua calls its exports as soon as it starts.
server_scripts {
    'dist/core.js',
    'js/files.js',
    'js/loader.js',
    'lua/server/main.lua',
}

client_scripts {
    'lua/client/plate.lua',
    'lua/client/screens.lua',
    'lua/client/terminal.lua',
    'lua/client/vehicles.lua',
}

files { 'locales/*.json', 'lua/client/fit.lua' }
