fx_version 'cerulean'
game 'gta5'

description 'Stand-ins for scripts that remember a job'

server_script 'server.lua'
