fx_version 'cerulean'
game 'gta5'

description 'Stands in for the scripts that remember a job: a multi-job menu, a Discord role script, and one that insists'

server_script 'server.lua'
