-- What ox_lib's page does with what it is given, as it was seen in a browser.

Page = {}

local MENU_HEIGHT = 560

---@param text string
---@param width number In pixels.
---@param letter number The average letter's width.
---@return integer
local function linesOf(text, width, letter)
    local lines, used = 1, 0.0
    for word in text:gsub('\\(%p)', '%1'):gmatch('%S+') do
        local own = (utf8.len(word) or #word) * letter
        if used > 0 and used + own > width then lines, used = lines + 1, 0 end
        used = used + own + letter
    end
    return lines
end

---The page has no scrollbar, so nothing shows that these rows are there.
---At 1280 by 720, each line of the header past the second pushes the rows down out of the screen.
---@param menu table
---@return integer
function Page.rowsBelowTheFold(menu)
    local bottom, hidden = 25 * math.max(0, linesOf(tostring(menu.title), 216, 7.9) - 2) - 3.0, 0
    for _, option in pairs(menu.options) do
        local width = 298 - ((option.arrow or option.menu) and 41 or 0)
        local title = linesOf(tostring(option.title), width - (option.icon and 29 or 0), 6.9) * 21.7
        local description = option.description and 4 + linesOf(option.description, width, 5.8) * 18.6 or 0
        bottom = bottom + 25 + math.max(title, option.icon and 25 or 0) + description
        if bottom > MENU_HEIGHT then hidden = hidden + 1 end
    end
    return hidden
end

---A number row keeps the digits up to the first separator, rounds them, and holds them to its limits.
---@param typed string
---@param row table
---@return integer?
function Page.numberFrom(typed, row)
    local number = tonumber(typed:match('%-?%d+%.?%d*') or '')
    if not number then return nil end
    return math.floor(math.min(math.max(number + 0.5, row.min or -math.huge), row.max or math.huge))
end

---A question's text gets links whatever its backslashes, and the first one gets the keyboard's focus.
---@param markdown string
---@return string?
function Page.linkIn(markdown)
    local text = markdown:gsub('\\(%p)', '%1'):lower()
    return text:match('https?://%w%S*') or text:match('%f[%w]www%.%w%S*') or text:match('[%w.]+@%w+%.%w%S*')
end
