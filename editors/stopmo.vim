" The Vim and Neovim end of stopmo's bridge. Requests come over a Unix socket as lines of JSON,
" [id, operation, argument]. A Vim without the features for it runs without the bridge.
if has('nvim') || (has('channel') && has('patch-8.2.4684'))

let s:cpoptions = &cpoptions
set cpoptions&vim

let s:input = ''
let s:commands = []
let s:evaluating = 0
let s:has_bait = 0
" Whether the last value is what an Ex command printed, in which 0 is text.
let s:has_printed = 0

function! s:send(message) abort
  let line = json_encode(a:message) . "\n"
  if has('nvim')
    call luaeval('package.loaded.stopmo.send(_A)', line)
  else
    call ch_sendraw(s:channel, line)
  endif
endfunction

function! s:cause() abort
  return substitute(v:exception, '^Vim\%((\a\+)\)\=:', '', '')
endfunction

" Runs from the typeahead, where a command can prompt and change mode as it does from a mapping.
function! s:run_command() abort
  call s:send({'calling': v:true})
  try
    execute remove(s:commands, 0)
  catch /^Vim:Interrupt$/
  catch
    call s:send({'error': s:cause()})
  endtry
  call s:send({'calling': v:false})
endfunction

function! s:lua(code) abort
  return luaeval('(loadstring("return " .. _A) or assert(loadstring(_A)))()', a:code)
endfunction

" Code is Lua if it looks like it, an Ex command if it starts with a colon or a command's name, else an expression.
function! s:evaluate(code) abort
  let s:has_printed = 0
  if has('nvim') && a:code =~# '^\s*\%(:\=lua\s\|vim\.\|require\s*[("'']\|return\s\|local\s\)'
    return s:lua(substitute(a:code, '^\s*:\=lua\s\+=\=', '', ''))
  endif
  let word = matchstr(a:code, '^\s*\zs\a\+\ze\%(!\=$\|!\=\s\|/\)')
  if a:code =~# '^\s*[:%]' || (word !=# '' && exists(':' . word))
    " Given as a list, several lines run as one script.
    let output = trim(execute(split(a:code, "\n")))
    let s:has_printed = 1
    return output
  endif
  return eval(trim(a:code))
endfunction

function! s:result(value) abort
  let isText = type(a:value) == v:t_string
  let isFalse = empty(a:value) || (s:has_printed && a:value =~# '^\%(0\|v:false\|v:null\|\[\]\|{}\)$')
  return {'value': isText ? a:value : string(a:value), 'truthy': isFalse ? v:false : v:true}
endfunction

function! s:idle(ms) abort
  let event = mode() =~# '^[iR]' ? 'CursorHoldI' : mode() ==# 'n' ? 'CursorHold' : ''
  if a:ms >= &updatetime && event !=# '' && exists('#' . event)
    execute 'doautocmd <nomodeline>' event
  endif
endfunction

function! s:press(key) abort
  if get(a:key, 'hyper')
    throw 'there is no hyper modifier in this editor'
  endif
  let modifiers = join(map(filter([['ctrl', 'C-'], ['alt', 'M-'], ['shift', 'S-'], ['super', 'D-']],
        \ 'get(a:key, v:val[0])'), 'v:val[1]'), '')
  let name = get({'escape': 'Esc', 'backspace': 'BS', 'delete': 'Del', '<': 'lt', '\': 'Bslash'}, a:key.name, a:key.name)
  call feedkeys(eval('"\<' . modifiers . escape(name, '"') . '>"'), 't')
endfunction

function! s:perform(id, operation, argument) abort
  if a:operation ==# 'eval'
    let [s:evaluating, s:has_bait] = [a:id, 0]
    try
      return s:result(s:evaluate(a:argument))
    finally
      let s:evaluating = 0
    endtry
  elseif a:operation ==# 'call'
    call add(s:commands, a:argument)
    call feedkeys("\<Cmd>call " . string(function('s:run_command')) . "()\<CR>", 'n')
  elseif a:operation ==# 'look'
    return s:look()
  elseif a:operation ==# 'idle'
    call s:idle(a:argument)
  elseif a:operation ==# 'key'
    call s:press(a:argument)
  elseif a:operation ==# 'quit'
    qall!
  endif
  return {}
endfunction

function! s:answer(line) abort
  " Neovim still takes requests while it exits.
  if get(v:, 'exiting', v:null) isnot v:null
    return
  endif
  let [id, operation, argument] = json_decode(a:line)
  try
    let reply = s:perform(id, operation, argument)
  catch
    let reply = {'error': s:cause()}
  endtry
  call s:send(extend(reply, {'id': id}))
endfunction

function! s:receive(channel, data) abort
  let lines = split(s:input . a:data, "\n", 1)
  let s:input = remove(lines, -1)
  for line in lines
    call s:answer(line)
  endfor
endfunction

" Lets the script go on, since the code that it waits for now waits for keys.
function! s:note_prompt() abort
  call s:send({'calling': v:false})
  if s:evaluating
    call s:send({'id': s:evaluating, 'prompting': v:true})
  endif
endfunction

" Code that reads a key cannot be told from code that sleeps, except that it takes a key that means nothing.
function! s:look() abort
  if mode() ==# 'r' || (s:has_bait && (exists('*state') ? state('m') ==# '' : getchar(1) is 0))
    call s:note_prompt()
  elseif s:evaluating && !s:has_bait
    let s:has_bait = 1
    call feedkeys("\<Ignore>", 'n')
    return {'truthy': v:true}
  endif
  return {}
endfunction

" Tells of the errors that were shown, and of the assertions that failed.
function! s:notice_messages() abort
  let IsError = {_, text -> text =~# '^\%(E\d\+: \|Error executing\)'}
  let shown = filter(split(execute('messages'), "\n"), IsError)
  for text in shown + v:errors
    call s:send({'notice': text})
  endfor
endfunction

function! s:scripts_in(folder) abort
  let scripts = []
  for part in ['plugin', 'after/plugin']
    for ending in has('nvim') ? ['vim', 'lua'] : ['vim']
      let scripts += glob(fnameescape(a:folder) . '/' . part . '/**/*.' . ending, 1, 1)
    endfor
  endfor
  return scripts
endfunction

function! s:load_plugins() abort
  for path in s:plugins
    for script in !isdirectory(path) ? [path] : &loadplugins ? [] : s:scripts_in(path)
      try
        execute 'source' fnameescape(script)
      catch
        call s:send({'error': s:cause()})
      endtry
    endfor
  endfor
endfunction

" Where sockets cannot be files, the path is a plain file with an address and a password. It may come late.
let s:tries = 0
while empty(getftype($STOPMO_BRIDGE)) && s:tries < 500
  sleep 10m
  let s:tries += 1
endwhile
let s:lines = getftype($STOPMO_BRIDGE) ==# 'file' ? readfile($STOPMO_BRIDGE) : []
let s:address = get(s:lines, 0, has('nvim') ? $STOPMO_BRIDGE : 'unix:' . $STOPMO_BRIDGE)
if has('nvim')
  call luaeval('dofile(_A[1]).connect(_A[2], _A[3], _A[4])',
        \ [expand('<sfile>:p:h') . '/stopmo-nvim.lua', s:address, get(s:lines, 1, ''), expand('<SID>') . 'receive'])
else
  let s:options = {'mode': 'raw', 'callback': function('s:receive')}
  let s:channel = ch_open(s:address, extend(s:options, empty(s:lines) ? {} : {'waittime': 5000}))
  if !empty(s:lines)
    call ch_sendraw(s:channel, s:lines[1])
  endif
endif

let s:plugins = split($STOPMO_PLUGINS, "\n")
for s:path in filter(copy(s:plugins), 'isdirectory(v:val)')
  let &runtimepath = escape(s:path, ',') . ',' . &runtimepath . ',' . escape(s:path, ',') . '/after'
endfor
unlet $STOPMO_BRIDGE $STOPMO_PLUGINS

augroup stopmo
  autocmd CmdlineEnter @ call s:note_prompt()
  autocmd VimLeave * call s:notice_messages()
  autocmd VimEnter * ++nested call s:load_plugins()
augroup END

let &cpoptions = s:cpoptions

endif
