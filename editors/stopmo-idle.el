;;; stopmo-idle.el --- Let Emacs be idle for longer than it has been  -*- lexical-binding: t -*-

;; The moment at which Emacs became idle cannot be set from Lisp.  So the extra
;; idleness is kept here, and the idle timers that it brings forward are fired
;; from here.

;;; Code:

(declare-function stopmo--report "stopmo")

(defvar stopmo--extra-idleness 0 "Seconds added to the present period of idleness.")
(defvar stopmo--idle-alarm nil "An ordinary timer, set for when the next idle timer is due.")

(defun stopmo--idle-time (time)
  "TIME, which is how long Emacs has been idle, with the extra idleness."
  (and time (time-add time stopmo--extra-idleness)))

(defun stopmo--forget-idleness ()
  "End the extra idleness."
  (setq stopmo--extra-idleness 0)
  (when stopmo--idle-alarm
    (cancel-timer stopmo--idle-alarm)))

(defun stopmo--next-idle-timer ()
  "The idle timer that fires next, and how many seconds away it is, as (SECONDS . TIMER)."
  (let ((idle (current-idle-time)) next)
    (dolist (timer (and idle timer-idle-list) next)
      (unless (or next (timer--triggered timer))
        (setq next (cons (float-time (time-subtract (timer--time timer) idle)) timer))))))

(defun stopmo-idle (seconds)
  "Fire, in order, the idle timers that SECONDS more of idleness would."
  (let ((finally (+ stopmo--extra-idleness seconds)) next)
    (while (and (setq next (stopmo--next-idle-timer))
                (<= (+ stopmo--extra-idleness (car next)) finally))
      (setq stopmo--extra-idleness (+ stopmo--extra-idleness (max 0 (car next))))
      (setf (timer--triggered (cdr next)) t)
      (let ((deactivate-mark deactivate-mark)
            (shown (current-message)))
        (timer-event-handler (cdr next))
        ;; The handler turns an error into a message.
        (when (and (not (equal (current-message) shown))
                   (string-prefix-p "Error running timer" (or (current-message) "")))
          (stopmo--report (list 'error (current-message))))))
    (stopmo--forget-idleness)
    (setq stopmo--extra-idleness finally
          stopmo--idle-alarm (and next (run-at-time (- (car (stopmo--next-idle-timer)) 0.0005) nil
                                                    #'stopmo-idle 0.001)))))

(add-hook 'pre-command-hook #'stopmo--forget-idleness)
(advice-add 'internal-timer-start-idle :before #'stopmo--forget-idleness)
;; Advising a primitive would otherwise run the native compiler.
(defvar comp-enable-subr-trampolines)
(defvar native-comp-enable-subr-trampolines)
(let ((comp-enable-subr-trampolines nil)
      (native-comp-enable-subr-trampolines nil))
  (advice-add 'current-idle-time :filter-return #'stopmo--idle-time))

;;; stopmo-idle.el ends here
