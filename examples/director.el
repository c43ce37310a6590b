;; A script for emacs-director's interface.  Run it with: stopmo run director.el

(director-bootstrap :user-dir "~/director-example")

(director-run
 :version 1
 :before-start (lambda () (switch-to-buffer "fruit"))
 :steps '((:type "pear\rapple\rfig\r")
          (:call mark-whole-buffer)
          (:type "\M-xsort-lines")
          (:type [return])
          (:assert (equal (buffer-string) "apple\nfig\npear\n")))
 :typing-style 'human
 :after-end (lambda () (kill-emacs 0)))
