-- Acts as a user would in the open file, and prints what Neovim then shows, as JSON.
local function shown()
  return vim.tbl_map(function(each)
    return { line = each.lnum, column = each.col, code = each.code, source = each.source }
  end, vim.diagnostic.get(0))
end

local function await(what, condition)
  assert(vim.wait(40000, condition, 20), "Neovim never got " .. what)
end

local ok, result = pcall(function()
  await("a diagnostic", function() return #shown() > 0 end)
  local opened = shown()

  vim.api.nvim_buf_set_lines(0, 1, 2, true, { 'registry.call("math.add", 1, 2);' })
  await("rid of the diagnostic", function() return #shown() == 0 end)

  vim.api.nvim_buf_set_lines(0, 1, 2, true, { 'registry.call("ma", 1, 2);' })
  vim.api.nvim_win_set_cursor(0, { 2, #'registry.call("ma' })
  local answers = assert(vim.lsp.buf_request_sync(0, "textDocument/completion", vim.lsp.util.make_position_params(), 40000))
  local _, answer = next(answers)
  local item = (answer.result.items or answer.result)[1]
  vim.lsp.util.apply_text_edits({ item.textEdit }, vim.api.nvim_get_current_buf(), "utf-16")
  return { opened = opened, completed = vim.fn.getline(2) }
end)

io.stdout:write(vim.json.encode(ok and result or { error = result }))
vim.cmd("qall!")
