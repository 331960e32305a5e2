"""The documented set-up of the language server, in a real Neovim."""

import json
import re
import subprocess

from support import ROOT

HELPERS = """
local function marked()
  local found, words = vim.diagnostic.get(0), {}
  table.sort(found, function(a, b) return a.lnum < b.lnum or (a.lnum == b.lnum and a.col < b.col) end)
  for _, d in ipairs(found) do table.insert(words, vim.fn.getline(d.lnum + 1):sub(d.col + 1, d.end_col)) end
  return table.concat(words, " ")
end
local function await(words)
  vim.wait(60000, function() return marked() == words end)
  io.stdout:write(vim.fn.json_encode({ marked(), vim.fn.getline(1, "$") }), "\\n")
end
local function act(word, title)
  vim.fn.search(word)
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if vim.startswith(options.format_item(item), title) then return choose(item) end
    end
  end
  vim.lsp.buf.code_action()
end
"""
SCRIPT = """
vim.cmd("edit a.md")
await("wrod xqzrtk")
vim.cmd("normal! o🎉 We recieve teh mail.")
await("wrod xqzrtk recieve teh")
act("wrod", "Change")
await("xqzrtk recieve teh")
act("xqzrtk", 'Save "xqzrtk" in the project')
await("recieve teh")
act("recieve", "Apply all")
await("")
"""
STRAY_RETURN = """
vim.cmd("edit a.md")
vim.wait(60000, function() return #vim.diagnostic.get(0) == 2 end)
act("wrod", "Apply all")
vim.wait(60000, function() return vim.bo.modified end)
io.stdout:write(vim.fn.json_encode(vim.fn.getline(1, "$")))
"""


def neovim(folder, script):
    (folder / "init.lua").write_text(re.findall(r"```lua\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.S)[0])
    (folder / "script.lua").write_text(HELPERS + script)
    command = ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "+luafile script.lua", "+qa!"]
    return subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=400)


def test_marks_edits_and_actions(tmp_path):
    (tmp_path / "a.md").write_bytes("😀 The café’s wrod, a xqzrtk and `a teh b`.\r\n".encode())
    result = neovim(tmp_path, SCRIPT)
    marks, texts = zip(*map(json.loads, result.stdout.splitlines()), strict=True)
    assert marks == ("wrod xqzrtk", "wrod xqzrtk recieve teh", "xqzrtk recieve teh", "recieve teh", ""), result.stderr
    assert texts[-1] == ["😀 The café’s word, a xqzrtk and `a teh b`.", "🎉 We receive the mail."]
    assert (tmp_path / ".purview-words").read_text() == "xqzrtk\n"


def test_fix_all_writes_over_nothing_after_a_lone_carriage_return(tmp_path):
    (tmp_path / "a.md").write_bytes(b"A wrod, so\rit is.\nSee teh end.\nPay 1234567 now.\n")
    result = neovim(tmp_path, STRAY_RETURN)
    assert json.loads(result.stdout) == ["A word, so\rit is.", "See teh end.", "Pay 1234567 now."], result.stderr
