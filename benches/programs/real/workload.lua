-- Calls, arithmetic, tables, strings and the collector, for about the same time each.
local function fib(n) return n < 2 and n or fib(n - 1) + fib(n - 2) end
print(fib(29))

local composite, primes = {}, 0
for n = 2, 600000 do composite[n] = false end
for n = 2, 600000 do
  if not composite[n] then
    primes = primes + 1
    for multiple = n * n, 600000, n do composite[multiple] = true end
  end
end
local body = { x = 1.0, y = 0.0, vx = 0.0, vy = 1.0 }
for _ = 1, 300000 do
  local pull = 0.001 / math.sqrt(body.x * body.x + body.y * body.y) ^ 3
  body.vx, body.vy = body.vx - body.x * pull, body.vy - body.y * pull
  body.x, body.y = body.x + body.vx * 0.001, body.y + body.vy * 0.001
end
print(primes, ("%.6f"):format(body.x))

local list, seed = {}, 7
for i = 1, 30000 do
  seed = (seed * 1103515245 + 12345) % 2147483648
  list[i] = seed // 256 % 5000
end
table.sort(list, function(a, b) return a > b end)
local text, counts = table.concat(list, " word"), {}
for _ = 1, 6 do
  for word in text:gmatch("%w+") do counts[word] = (counts[word] or 0) + 1 end
end
print(#text:gsub("%d", "<%0>"), counts.word100)

local function tree(depth) return depth == 0 and {} or { tree(depth - 1), tree(depth - 1) } end
local function nodes(t) return t[1] and 1 + nodes(t[1]) + nodes(t[2]) or 1 end
local total = 0
for _ = 1, 30 do total = total + nodes(tree(12)) end
print(total)
