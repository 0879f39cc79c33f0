fx_version 'cerulean'
game 'gta5'
lua54 'yes'
version '3.39.0'

shared_script 'resource/callbacks.lua'
client_scripts { 'resource/page.lua', 'resource/interface.lua' }
server_script 'resource/acl.lua'

files { 'init.lua', 'imports/*.lua' }
