;;; stopmo.el --- The Emacs end of stopmo's bridge  -*- lexical-binding: t -*-

;; stopmo loads this file into the Emacs that it launches.  Requests come
;; over a Unix socket as lines of JSON, [ID, OPERATION, ARGUMENT].

;;; Code:

;; Compiling in the background would write to the user's home, and pop up
;; warnings at moments that differ from run to run.
(setq native-comp-deferred-compilation nil
      native-comp-jit-compilation nil)

(require 'json)

(defvar stopmo--channel nil)
(defvar stopmo--input "" "What has come of the next request.")
(defvar stopmo--evaluating nil "The id of the request whose code is running.")

(load (expand-file-name "stopmo-idle" (file-name-directory load-file-name)) nil t)

(defun stopmo--send (&rest fields)
  "Send FIELDS, a property list, to stopmo."
  (when (process-live-p stopmo--channel)
    (let ((json-encoding-pretty-print nil))
      (process-send-string stopmo--channel (concat (json-encode fields) "\n")))))

(defvar stopmo--reported nil "The last error with which a step was made to fail.")

(defun stopmo--report (err)
  "Make the step under way fail with ERR."
  (setq stopmo--reported err)
  (stopmo--send :error (error-message-string err)))

(defun stopmo--notice (err &rest _)
  "Tell of ERR, which has reached the command loop, unless it is of an everyday kind."
  (unless (or (equal err stopmo--reported)
              (memq (car err) debug-ignored-errors)
              (not (memq 'error (get (car err) 'error-conditions))))
    (stopmo--send :notice (error-message-string err))))

(add-function :before command-error-function #'stopmo--notice)

(defun stopmo--notice-messages ()
  "Tell of the errors that Emacs has caught itself, and only logged."
  (with-current-buffer (messages-buffer)
    (save-excursion
      (goto-char (point-min))
      (let ((case-fold-search nil))
        (while (re-search-forward
                "^\\(Error\\(: \\| in \\| during \\| running \\)\\|File [-a-z ]+ error: \\).*" nil t)
          (stopmo--send :notice (match-string-no-properties 0)))))))

(add-hook 'kill-emacs-hook #'stopmo--notice-messages 100)

;;;; Commands

(defvar stopmo--command nil "The command that the next `stopmo-call' event runs.")
(defvar stopmo--keys (make-sparse-keymap))
(define-key stopmo--keys [stopmo-call] #'stopmo--run-command)
(add-to-list 'emulation-mode-map-alists `((stopmo--channel . ,stopmo--keys)))

(defun stopmo--run-command ()
  "Run `stopmo--command' from the command loop, as a key bound to it would."
  (interactive)
  (setq this-command stopmo--command
        real-this-command stopmo--command
        prefix-arg current-prefix-arg)
  (stopmo--send :calling t)
  (let ((look (run-at-time 0 nil (lambda () (when (stopmo--reads-key-p) (stopmo--note-prompt))))))
    (unwind-protect
        (condition-case err
            (command-execute stopmo--command 'record)
          (error (stopmo--report err)
                 (signal (car err) (cdr err))))
      (cancel-timer look)
      (stopmo--send :calling :json-false))))

(defun stopmo-push-events (events)
  "Queue EVENTS as if they had been typed."
  (setq unread-command-events
        (append unread-command-events (mapcar (lambda (event) (cons t event)) events)))
  nil)

(defun stopmo-call (command)
  "Have the command loop run COMMAND next."
  (unless (commandp command)
    (error "%S is not a command" command))
  (setq stopmo--command command)
  (stopmo-push-events '(stopmo-call)))

;;;; Requests

(defun stopmo--read (code)
  "Read the forms in the string CODE as one."
  (car (read-from-string (concat "(progn " code "\n)"))))

(defun stopmo--note-prompt ()
  "Let the script go on, since the code that it waits for now waits for keys."
  (stopmo--send :calling :json-false)
  (when stopmo--evaluating
    (stopmo--send :id stopmo--evaluating :prompting t)))

(add-hook 'minibuffer-setup-hook #'stopmo--note-prompt)

(defun stopmo--reads-key-p ()
  "Whether the code under this request waits for a key, and for nothing else."
  (and (waiting-for-user-input-p)
       (not (catch 'timed
              (mapbacktrace (lambda (_evaluated function arguments _flags)
                              (when (or (eq function 'sit-for)
                                        (and (memq function '(read-event read-char read-char-exclusive))
                                             (nth 2 arguments)))
                                (throw 'timed t))))))))

(defun stopmo--key-events (key)
  "The events of KEY, whose named keys become the ones a graphical Emacs sees."
  (let ((name (assoc-default (alist-get 'name key)
                             '(("enter" . "return") ("tab" . "tab") ("escape" . "escape")
                               ("backspace" . "backspace") ("pageup" . "prior") ("pagedown" . "next"))))
        (notation (alist-get 'kbd key)))
    (when name
      (setq notation (replace-regexp-in-string "\\(<[a-z]+>\\|[A-Z]\\{3\\}\\)\\'" (format "<%s>" name) notation t)))
    (listify-key-sequence (kbd notation))))

(defun stopmo--quit ()
  "Leave at once, and leave no auto-save file behind."
  (dolist (buffer (buffer-list))
    (with-current-buffer buffer
      (ignore-errors (delete-auto-save-file-if-necessary))
      (setq buffer-auto-save-file-name nil)))
  (let ((confirm-kill-processes nil))
    (kill-emacs 0)))

(defun stopmo--perform (id operation argument)
  "Do request ID, an OPERATION with its ARGUMENT, and return the fields of the reply."
  (pcase operation
    ("look" (when (stopmo--reads-key-p) (stopmo--note-prompt)) nil)
    ("idle" (stopmo-idle (/ argument 1000.0)) nil)
    ("call" (stopmo-call (cadr (stopmo--read argument))))
    ("key" (stopmo-push-events (stopmo--key-events argument)))
    ("quit" (stopmo--quit))
    ("eval" (let ((value (let ((stopmo--evaluating id))
                           (eval (stopmo--read argument) t)))
                  (print-length nil)
                  (print-level nil))
              (list :value (if (stringp value)
                               (substring-no-properties value)
                             (prin1-to-string value))
                    :truthy (if value t :json-false))))))

(define-key special-event-map [stopmo-wake] #'ignore)

(defun stopmo--answer (id operation argument)
  "Answer request ID, an OPERATION with its ARGUMENT, once its result is on screen."
  (let ((was-idle (current-idle-time))
        (fields (condition-case err
                    (let ((inhibit-quit nil))
                      (with-current-buffer (window-buffer)
                        (stopmo--perform id operation argument)))
                  (error (list :error (error-message-string err)))
                  (quit nil))))
    ;; Keys read inside a process filter end the idleness of the wait that it returns to.
    ;; A special event makes Emacs begin that wait anew, and is no command.
    (when (and was-idle (not (current-idle-time)) (not unread-command-events))
      (setq unread-command-events (list 'stopmo-wake)))
    (unless (equal operation "look")
      (redisplay))
    (apply #'stopmo--send :id id fields)))

(defun stopmo--filter (_process text)
  "Answer the requests that TEXT completes."
  (setq stopmo--input (concat stopmo--input text))
  (let (end)
    (while (setq end (string-match "\n" stopmo--input))
      (let ((line (substring stopmo--input 0 end)))
        (setq stopmo--input (substring stopmo--input (1+ end)))
        (apply #'stopmo--answer
               (let ((json-array-type 'list) (json-object-type 'alist) (json-key-type 'symbol))
                 (json-read-from-string line)))))))

;;;; Start

(defun stopmo--install (path)
  "Make the package file or folder PATH available, outside the user's own packages."
  (if (file-directory-p path)
      (add-to-list 'load-path path)
    (require 'package)
    (let ((inhibit-message t)
          (message-log-max nil)
          (byte-compile-warnings nil)
          (user-init-file nil)
          (custom-file nil))
      (setq package-user-dir (expand-file-name "elpa" (file-name-directory (getenv "STOPMO_BRIDGE"))))
      (package-initialize)
      (save-window-excursion (package-install-file path))
      (when (get-buffer "*Compile-Log*")
        (kill-buffer "*Compile-Log*")))))

(defun stopmo--connect (path)
  "Connect to the socket at PATH.
Where sockets cannot be files, PATH is a plain file with an address and
a password.  It may come late."
  (dotimes (_ 500)
    (unless (file-exists-p path)
      (sleep-for 0.01)))
  (let* ((words (and (file-regular-p path)
                     (with-temp-buffer
                       (insert-file-contents path)
                       (split-string (buffer-string) "[:\n]" t))))
         (place (if words
                    (list :host (nth 0 words) :service (string-to-number (nth 1 words)))
                  (list :family 'local :service path)))
         (channel (apply #'make-network-process :name " stopmo" :coding 'utf-8-unix :noquery t
                         :filter #'stopmo--filter :sentinel #'ignore place)))
    (when words
      (process-send-string channel (nth 2 words)))
    channel))

(setq stopmo--channel (stopmo--connect (getenv "STOPMO_BRIDGE")))

(condition-case err
    (mapc #'stopmo--install (split-string (or (getenv "STOPMO_PLUGINS") "") "\n" t))
  (error (stopmo--report err)))

(setenv "STOPMO_BRIDGE")
(setenv "STOPMO_PLUGINS")

(provide 'stopmo)

;;; stopmo.el ends here
