fx_version 'cerulean'
game 'gta5'

description 'Stand-in for ox_inventory'
version '2.47.7'

server_scripts {
    '@standin_common/base.lua',
    '@standin_common/inventory.lua',
    'server.lua',
}

-- Each is one grey pixel. Like the original, it has no picture for some weapons.
files { 'web/images/*.png', 'data/*.lua' }
