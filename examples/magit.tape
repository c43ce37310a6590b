# Needs git, and Debian's elpa-magit.
Output examples/magit.gif
Source look.tape
Set Rows 26
Fixture files/greet.js

# A fixed author and date give the commit the same hash on every run.
Env GIT_AUTHOR_DATE "2024-01-01T00:00:00Z"
Env GIT_COMMITTER_DATE "2024-01-01T00:00:00Z"
Setup "git config --global user.name Demo && git config --global user.email demo@example.com"
Setup "git init -qb main && git add . && git commit -qm 'Say hello' && echo '// more' >> greet.js"
Launch "emacs -q --no-splash -f package-initialize"

Hide
Eval (progn (magit-status-setup-buffer default-directory) (delete-other-windows) (message nil))
Show
Sleep 1s
Keys "S" Sleep 1s
Expect /Staged changes/
Keys "c"
Expect /Amend/
Assert (eq (oref transient--prefix command) 'magit-commit)
Sleep 2s
