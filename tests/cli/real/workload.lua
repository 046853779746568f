-- Goes through most of the interpreter. Nothing that it prints depends on an address or the time.
local seed = 7
local function random(limit)
  seed = (seed * 1103515245 + 12345) % 2147483648
  return seed // 256 % limit + 1
end

-- Numbers
print(math.maxinteger + 1 == math.mininteger, 7 // -2, -7 % 3, 7.5 // 2, 1 << 63, ~5 >> 60, 2^53 + 1)
print(math.tointeger(3.0), tonumber("0x1p4"), tonumber("z", 36), 1e308 * 10, math.fmod(-7, 2), math.ult(1, -1))
print(string.format("%5.2f %g %a %q %x %-6s| %10.3s", math.pi, math.exp(1), 0.5, "a\n\0", 255, "ab", "abcdef"))
math.randomseed(42)
print(math.random(1000), math.random(1000))

-- Calls, closures and varargs
local function fib(n) return n < 2 and n or fib(n - 1) + fib(n - 2) end
local function count(n, total) if n == 0 then return total end return count(n - 1, total + n) end
local counters = {}
for i = 1, 3 do counters[i] = function(...) i = i + select("#", ...) return i, ... end end
print(fib(20), count(100000, 0), counters[2](nil, nil), table.unpack(table.pack(counters[2]("x")), 1, 2))

-- Tables
local list, map = {}, {}
for i = 1, 5000 do
  list[i] = random(100000)
  map["key" .. list[i]], map[list[i] + 0.5] = i, true
end
table.sort(list, function(a, b) return a > b end)
for i = 1, 2000 do map["key" .. table.remove(list, random(#list))] = nil end
local keys = 0
for _ in pairs(map) do keys = keys + 1 end
print(#list, keys, table.concat(table.move(list, 1, 5, 2, { 0 }), ","))

-- Strings
local text = string.rep("the quick brown fox ", 300) .. "é漢"
print(#text:gsub("%w+", string.upper), select(2, text:gsub("%f[%a]q(%a-)k", "%1")), text:find("fox", -30, true))
print(("f(a(b)c)d"):match("%b()"), ("k = v"):match("^(%w+)%s*=%s*()"), text:reverse():byte(1, 3))
print(utf8.len(text), utf8.char(0x20ac, 65), utf8.codepoint(text, -3))
print(string.unpack("<i3 d s2 z", string.pack("<i3 d s2 z", -5, 0.25, "abc", "de")))

-- Errors, which are `longjmp`s
local caught = 0
for i = 1, 3000 do
  local ok, problem = pcall(function() return pcall(error, i) and 0 or error({ code = i }) end)
  if not ok then caught = caught + problem.code end
end
local function endless() return 1 + endless() end
local function brief(ok, message) return ok, (tostring(message):gsub("^.*:%d+: ", "")) end
print(caught, brief(pcall(endless)))
print(brief(pcall(function() local t = {} return t.a.b end)))
print(brief(xpcall(string.rep, function(message) return "handled " .. message end)))
print(brief(load("x = = 1")))
print(brief(pcall(table.sort, { 3, 1, 2 }, function() error("in a comparison") end)))
print(brief(pcall(string.gsub, "a", ".", function() local function f() string.gsub("a", ".", f) end f() end)))

-- Coroutines
local function walk(depth)
  if depth == 0 then return coroutine.yield(1) end
  pcall(walk, depth - 1)
  walk(depth - 1)
end
local leaves = 0
for leaf in coroutine.wrap(function() walk(10) end) do leaves = leaves + leaf end
local failing = coroutine.create(function(a) error(a + coroutine.yield(a), 0) end)
print(leaves, select(2, coroutine.resume(failing, 1)), coroutine.resume(failing, 2))

-- Metatables and both collectors
local Vector = {}
Vector.__index = Vector
Vector.__add = function(a, b) return setmetatable({ x = a.x + b.x }, Vector) end
Vector.__tostring = function(v) return "<" .. v.x .. ">" end
Vector.__close = function(v) io.write("closed ", tostring(v), "\n") end
local function tree(depth) return depth == 0 and {} or { tree(depth - 1), tree(depth - 1) } end
for _, mode in ipairs({ "generational", "incremental" }) do
  collectgarbage(mode)
  local sum <close> = setmetatable({ x = 1 }, Vector) + setmetatable({ x = #mode }, Vector)
  local weak, finalised = setmetatable({}, { __mode = "k" }), 0
  for i = 1, 60 do weak[setmetatable(tree(8), { __gc = function() finalised = finalised + 1 end })] = i end
  collectgarbage()
  collectgarbage()
  print(mode, finalised, next(weak))
end

-- The compiler, bytecode, hooks and files
local lines = { "local t = {}" }
for i = 1, 400 do lines[#lines + 1] = ("do goto l%d ::l%d:: t[%d] = %d.5 * #'%s' end"):format(i, i, i, i, ("x"):rep(i % 50)) end
local chunk = assert(load(string.dump(assert(load(table.concat(lines, "\n") .. " return t[399]")))))
local events = 0
debug.sethook(function() events = events + 1 end, "l")
local result = chunk()
debug.sethook()
print(result, events, debug.getinfo(fib, "u").nparams, (debug.getupvalue(fib, 1)))
local file = assert(io.open("scratch.txt", "w+"))
file:write("12 0.5\n", text, "\nlast"):seek("set")
local a, b, _, line = file:read("n", "n", "l", "L")
print(a, b, #line, file:read("a"), file:close(), os.remove("scratch.txt"))
print(os.date("!%Y-%m-%d %H:%M", 86400 * 365), os.date("!*t", 0).wday)
print("done")
