-- Shortens a menu's texts until its rows fit, since ox_lib shows no scrollbar. The server has chosen few enough rows
-- for short texts, but only the client knows how long they are. What is cut is shown whole when the mouse is over it.

---Sizes in ox_lib's page, in pixels. `letter` is a little more than the average letter's width.
local MENU_HEIGHT = 563
local ROW_PADDING = 25
local TEXT_WIDTH = 298
local ICON_WIDTH = 29
local ARROW_WIDTH = 41
local ICON_HEIGHT = 25
local FONTS = { title = { letter = 7.2, line = 21.7, gap = 0 }, description = { letter = 6, line = 18.6, gap = 4 } }
---How many letters fit on a line of the header, between its two buttons.
local HEADER_LETTERS = 25

---@class MenuText
---@field item table
---@field key 'title'|'description'
---@field lines string[]
---@field shown integer How many of its lines are shown.

---Letters that take three bytes or more, such as Chinese ones, are about twice as wide.
---@param letter string With its backslash, if it is escaped.
---@return number
local function widthOf(letter)
    return #letter >= 3 and 2 or letter:find('^%u') and 1.3 or 1
end

---Breaks text into lines as the page would. A word that is longer than a line, which it would clip, is broken too.
---@param text string
---@param room number How many letters fit on a line.
---@return string[]
local function wrap(text, room)
    local lines = {}
    local line = ''
    local used = 0.0
    local word = ''
    local wordWidth = 0.0

    for letter in (text .. ' '):gmatch('\\?' .. utf8.charpattern) do
        if letter == ' ' or wordWidth + widthOf(letter) > room then
            if used > 0 and used + wordWidth > room then lines[#lines + 1], line, used = line, '', 0 end

            line = line .. word .. ' '
            used = used + wordWidth + 1
            word = ''
            wordWidth = 0
        end

        if letter ~= ' ' then word, wordWidth = word .. letter, wordWidth + widthOf(letter) end
    end

    lines[#lines + 1] = line

    return lines
end

---@param texts MenuText[]
---@return number
local function heightOf(texts)
    local height = 0.0

    for _, text in ipairs(texts) do
        local font = FONTS[text.key]
        local own = text.shown * font.line + font.gap
        local icon = text.item.icon and ICON_HEIGHT or 0

        height = height + (text.key == 'title' and ROW_PADDING + math.max(own, icon) or own)
    end

    return height
end

---@param item table
---@param key 'title'|'description'
---@return MenuText
local function measure(item, key)
    local width = TEXT_WIDTH - (item.arrow and ARROW_WIDTH or 0) - (key == 'title' and item.icon and ICON_WIDTH or 0)
    local lines = wrap(item[key], width / FONTS[key].letter - 1)

    return { item = item, key = key, lines = lines, shown = #lines }
end

local fit = {}

---On a small screen, a third line in the header pushes the last row off. The end stays, since it has the page's number.
---@param title string Markdown.
---@return string
function fit.header(title)
    local lines = wrap(title, HEADER_LETTERS)

    if #lines <= 2 then return title end

    local first = wrap(title, HEADER_LETTERS - 2)[1]
    local rest = title

    -- Drops a word at a time from the start. Of the last word it drops letters, each with its backslash.
    while #wrap(rest, HEADER_LETTERS) > 1 do
        rest = rest:match('^%S+ +(%S.*)$') or rest:gsub('^\\?' .. utf8.charpattern, '')
    end

    return first .. '… ' .. rest
end

---@param items table[] Options of ox_lib's menu, whose texts are markdown.
function fit.rows(items)
    ---@type MenuText[]
    local texts = {}

    for _, item in ipairs(items) do
        texts[#texts + 1] = measure(item, 'title')
        texts[#texts + 1] = item.description and measure(item, 'description') or nil
    end

    while heightOf(texts) > MENU_HEIGHT do
        local longest = texts[1] --[[@as MenuText]]

        for _, text in ipairs(texts) do longest = text.shown >= longest.shown and text or longest end

        if longest.shown == 1 then break end

        longest.shown = longest.shown - 1
    end

    for _, text in ipairs(texts) do
        local item = text.item
        local whole = item[text.key]

        item[text.key] = table.concat(text.lines, '', 1, text.shown):gsub(' $', text.shown < #text.lines and '…' or '')

        if text.shown < #text.lines then
            item.metadata = item.metadata or {}
            table.insert(item.metadata, (whole:gsub('\\(%p)', '%1')))
        end
    end
end

return fit
