;;; stopmo-timers.el --- Make Emacs's timers follow script time  -*- lexical-binding: t -*-

;; Emacs passes over a timer that is marked as triggered.  Every timer is kept
;; so marked, and is fired from here when script time reaches it.  Timers stay
;; on their usual lists, where packages look for them and cancel them.

;;; Code:

(defvar stopmo-now 0 "Script time in milliseconds.")
(defvar stopmo--idle-since 0 "The script time at which Emacs last became idle.")
(defvar stopmo--due (make-hash-table :test 'eq :weakness 'key)
  "For a timer, its script time.  For an idle timer, `spent' until Emacs is next idle.")
(defvar stopmo--really-idle-p (symbol-function 'current-idle-time))

(defvar stopmo--idle-again nil "Whether Emacs waits for a key without counting itself idle.")

(defun stopmo-timers-idle-p ()
  "Whether Emacs is waiting for a key."
  (or stopmo--idle-again (funcall stopmo--really-idle-p)))

(defun stopmo-timers-resume ()
  "Be idle again, if keys have ended it.
Keys read inside a process filter end the idleness of the wait that it returns to."
  (unless (stopmo-timers-idle-p)
    (stopmo--start-idle)
    (setq stopmo--idle-again t)))

(defun stopmo--end-idle ()
  "Undo `stopmo-timers-resume'."
  (setq stopmo--idle-again nil))

(defun stopmo--ms (time)
  "TIME in whole milliseconds."
  (round (* 1000 (float-time time))))

(defun stopmo--adopt (timer &optional spent _cell idle)
  "Put TIMER on script time.  SPENT and IDLE are as for `timer--activate'."
  (setf (timer--triggered timer) t)
  (puthash timer
           (if idle
               (and spent 'spent)
             ;; Rounded, since the clock has moved on since the time was set.
             (+ stopmo-now (max 0 (* 10 (round (stopmo--ms (time-subtract (timer--time timer) nil)) 10)))))
           stopmo--due))

(defun stopmo--run-at-time (original time &rest arguments)
  "Call ORIGINAL with TIME and ARGUMENTS, and note a relative TIME exactly."
  (let ((timer (apply original time arguments)))
    (when (numberp time)
      (puthash timer (+ stopmo-now (stopmo--ms time)) stopmo--due))
    timer))

(defun stopmo--start-idle ()
  "Begin a period of idleness."
  (setq stopmo--idle-since stopmo-now)
  (dolist (timer timer-idle-list)
    (remhash timer stopmo--due)))

(defun stopmo--idle-time (really-idle)
  "The idle time by the script's clock, if REALLY-IDLE."
  (and (or really-idle stopmo--idle-again)
       (seconds-to-time (/ (- stopmo-now stopmo--idle-since) 1000.0))))

(defun stopmo--next (&optional idle-only)
  "The next timer and its script time as (TIME . TIMER); with IDLE-ONLY, the next idle timer."
  (let (next)
    (dolist (timer (append (unless idle-only timer-list)
                           (and (stopmo-timers-idle-p) timer-idle-list)))
      (let ((due (gethash timer stopmo--due)))
        (when (and (not due) (timer--idle-delay timer))
          (setq due (+ stopmo--idle-since (stopmo--ms (timer--time timer)))))
        (when (and (numberp due) (or (not next) (< due (car next))))
          (setq next (cons due timer)))))
    next))

(defun stopmo--fire (timer)
  "Run TIMER as Emacs would."
  (let ((repeat (and (not (timer--idle-delay timer)) (timer--repeat-delay timer))))
    (unless (timer--idle-delay timer)
      (setf (timer--time timer) (current-time)))
    (let ((deactivate-mark deactivate-mark))
      (timer-event-handler timer))
    (setf (timer--triggered timer) t)
    (when repeat
      (puthash timer (+ stopmo-now (max 1 (stopmo--ms repeat))) stopmo--due))))

(defun stopmo-timers-sync (now quiet-until)
  "Fire the timers due by NOW; if there were none, and none is due by QUIET-UNTIL, go on to that.
Return the fields of a reply: when the next is due, and whether any fired."
  (setq stopmo-now (max stopmo-now now))
  (let ((fired 0) next)
    ;; A timer that sets itself again for the same moment must not stop the clock.
    (while (and (setq next (stopmo--next)) (<= (car next) stopmo-now) (< fired 100))
      (setq fired (1+ fired))
      (stopmo--fire (cdr next)))
    (when (and (= fired 0) (or (not next) (> (car next) quiet-until)))
      (setq stopmo-now (max stopmo-now quiet-until)))
    (list :value (if next (number-to-string (max (car next) (1+ now))) "")
          :truthy (if (> fired 0) t :json-false))))

(defun stopmo-timers-idle (ms)
  "Fire, in order, the idle timers that MS more milliseconds of idleness would."
  (let ((finally (- stopmo--idle-since ms)) next)
    (while (and (setq next (stopmo--next t))
                (<= (- (car next) stopmo--idle-since) (- stopmo-now finally)))
      (setq stopmo--idle-since (- stopmo--idle-since (max 0 (- (car next) stopmo-now))))
      (stopmo--fire (cdr next)))
    (setq stopmo--idle-since finally)))

(mapc #'stopmo--adopt timer-list)
(dolist (timer timer-idle-list)
  (stopmo--adopt timer nil nil t))

(add-hook 'pre-command-hook #'stopmo--end-idle)
(advice-add 'timer--activate :after #'stopmo--adopt)
(advice-add 'run-at-time :around #'stopmo--run-at-time)
(advice-add 'internal-timer-start-idle :override #'stopmo--start-idle)
;; Advising a primitive would otherwise run the native compiler.
(defvar comp-enable-subr-trampolines)
(defvar native-comp-enable-subr-trampolines)
(let ((comp-enable-subr-trampolines nil)
      (native-comp-enable-subr-trampolines nil))
  (advice-add 'current-idle-time :filter-return #'stopmo--idle-time))

;;; stopmo-timers.el ends here
