;;; purview-connection.el --- Talking to the daemon  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Finds the `purview' program, starts the daemon, and sends it requests.
;;
;; One connection serves every buffer.  The daemon is started in the
;; background when it is first needed.  If it is lost it is started again,
;; after a delay that doubles with each failure.  Only `purview--wait'
;; blocks.

;;; Code:

(require 'subr-x)
(require 'purview-msgpack)
(require 'purview-options)
(require 'purview-zmtp)

;;;; Finding the program

(define-error 'purview-no-program
  "The program is not installed; run M-x purview-install")

(defvar purview--system-folders '("/usr/local/bin" "/opt/homebrew/bin")
  "Folders where programs are commonly installed for all users.")

(defun purview--folder-from-env (variable)
  "Return the folder that the environment VARIABLE names, if it is absolute."
  (let ((value (getenv variable)))
    (and value (string-prefix-p "/" value) value)))

(defun purview--data-home ()
  "Return the folder for the data of the user's programs."
  (or (purview--folder-from-env "XDG_DATA_HOME")
      (expand-file-name "~/.local/share")))

(defun purview--environments (&rest names)
  "Return the folder of the environments that `purview-install' builds.
With NAMES, return the file that they lead to in that folder."
  (apply #'file-name-concat (purview--data-home) "purview" "environments"
         names))

(defun purview--private-program ()
  "Return the program that `purview-install' has built, or nil.
The value is also nil if its Python has been removed."
  (let ((program (purview--environments "current" "bin" "purview")))
    (and (file-executable-p program)
         (file-executable-p (purview--environments "current" "bin" "python"))
         program)))

(defun purview--environment-info ()
  "Return a plist about the environment of `purview--private-program', or nil.
It has the program's :version, the :fingerprint of its source, and :neural
if it has the packages that run the model."
  (ignore-errors
    (with-temp-buffer
      (insert-file-contents (purview--environments "current" "record.eld"))
      (read (current-buffer)))))

(defun purview--up-to-date-private-program ()
  "Return `purview--private-program', unless it is older than this Lisp."
  (and (ignore-errors
         (version<= purview--version
                    (plist-get (purview--environment-info) :version)))
       (purview--private-program)))

(defun purview--program-folders ()
  "Return the folders in which to look for a program, best first.
An Emacs started from a desktop lacks much of the shell's PATH, so these
include the folders that pipx and uv use."
  (let ((data (purview--data-home)))
    (append
     exec-path
     (delq nil (mapcar #'purview--folder-from-env
                       '("UV_TOOL_BIN_DIR" "PIPX_BIN_DIR" "XDG_BIN_HOME"
                         "UV_INSTALL_DIR" "PIPX_GLOBAL_BIN_DIR")))
     (mapcar (lambda (folder) (expand-file-name folder data))
             '("../bin" "~/.local/bin" "~/.cargo/bin"))
     purview--system-folders)))

(defun purview--tool-folders ()
  "Return the folders where pipx and uv keep the program itself.
These are needed if the links to it are in a folder that only the shell
knows."
  (let ((uv (or (purview--folder-from-env "UV_TOOL_DIR") "uv/tools"))
        (pipx (or (purview--folder-from-env "PIPX_HOME") "pipx")))
    (mapcar (lambda (folder)
              (expand-file-name
               (file-name-concat folder "purview-checker" "bin")
               (purview--data-home)))
            (list uv (file-name-concat pipx "venvs") "~/.local/pipx/venvs"))))

(defun purview--find-program (name &optional more-folders)
  "Return the local program NAME, or nil.  MORE-FOLDERS are searched last."
  (with-temp-buffer
    (let ((default-directory "/")
          (exec-path (append (purview--program-folders) more-folders)))
      (executable-find (if (file-name-directory name)
                           (expand-file-name name)
                         name)))))

(defun purview--custom-program ()
  "Return `purview-program' if the user has changed it, or else nil.
Only the global value counts, so that no file or directory can make Emacs
run a program of its choosing."
  (let ((program (default-value 'purview-program)))
    (unless (equal program "purview")
      program)))

(defun purview--executable ()
  "Return the file of the program.  If there is none, signal an error."
  (let ((chosen (purview--custom-program)))
    (if chosen
        (or (purview--find-program chosen)
            (error "Cannot find `%s'; install purview-checker, or set `%s'"
                   chosen 'purview-program))
      (with-temp-buffer
        (or (purview--up-to-date-private-program)
            (purview--find-program "purview" (purview--tool-folders))
            (purview--private-program)
            (signal 'purview-no-program nil))))))

(defconst purview--unsupported-message
  "Purview: the mode needs Unix sockets; on Windows use Eglot with purview lsp"
  "The message for a system where the daemon cannot run.")

(defun purview--unsupported-p ()
  "Return non-nil on a system where the daemon cannot run."
  (eq system-type 'windows-nt))

;;;; The state of the connection

(defconst purview--protocol 1 "The version of the wire protocol.")

(defconst purview--max-in-flight 4
  "The most requests that may await replies.
So few always fit the socket's buffer, and so a stalled daemon cannot
block Emacs.")

(defconst purview--max-retry-delay 60
  "The longest wait between attempts to connect, in seconds.")

(defvar purview--connection-state 'down
  "The state of the connection: `down', `starting', `ready' or `failed'.")

(defvar purview--process nil
  "The connection, or the command that is starting the daemon.")
(defvar purview--callbacks nil "The requests in flight, as (ID . CALLBACK).")
(defvar purview--last-id 0 "The id of the last request.")
(defvar purview--retry-delay 0
  "Seconds to wait before the next attempt to connect.")
(defvar purview--retry-timer nil
  "The timer that ends the wait after a failure.")
(defvar purview--startup-timer nil
  "The timer that awaits the end of Emacs's own start.")
(defvar purview--may-start nil
  "Non-nil once Emacs has started, or a command has waited for the daemon.")
(defvar purview--last-error nil
  "The last error message that was shown to the user.")

(defvar purview--can-send-hook nil
  "Run when a request that could not be sent may now be.")

(defvar purview--rescored-functions nil
  "Functions called when the neural model has rescored a verdict.
Each gets the daemon's message, which has the :buffer, :start and :end.")

(defvar purview--changed-hook nil
  "Run when the daemon says that saved words or settings have changed.")

(defvar purview--no-program-hook nil
  "Run when the program turns out to be missing, or too old.")

(defun purview--report-error (text)
  "Show the error message TEXT, unless it was the last one shown."
  (unless (equal text purview--last-error)
    (setq purview--last-error text)
    (message "Purview: %s" text)))

(defun purview--set-connection-state (state)
  "Note that the connection is in STATE."
  (setq purview--connection-state state)
  (force-mode-line-update t))

;;;; Starting the daemon

(defun purview--ensure-connection ()
  "Start the daemon and connect, unless that is done or has just failed."
  (when (eq purview--connection-state 'down)
    (if (purview--emacs-starting-p)
        (purview--start-when-idle)
      (purview--start-daemon))))

(defun purview--can-send-p ()
  "Return non-nil if a request may be sent now.  Start the daemon if need be."
  (purview--ensure-connection)
  (and (eq purview--connection-state 'ready)
       (< (length purview--callbacks) purview--max-in-flight)))

(defun purview--emacs-starting-p ()
  "Return non-nil if Emacs is still starting up.
`after-init-time' alone is not enough, since it is set before the files on
the command line are opened."
  (not (or noninteractive purview--may-start
           (and after-init-time (or (current-idle-time) last-command)))))

(defun purview--start-when-idle ()
  "Have the daemon started once Emacs itself has."
  (unless purview--startup-timer
    (setq purview--startup-timer
          (run-with-idle-timer 0 t #'purview--start-if-idle))))

(defun purview--start-if-idle ()
  "Start the daemon, unless Emacs is idle only at a prompt of the init file."
  (unless (purview--emacs-starting-p)
    (cancel-timer purview--startup-timer)
    (setq purview--startup-timer nil)
    (purview--ensure-connection)))

(defun purview--start-daemon ()
  "Run \"purview serve --detach\" in the background.
That starts the daemon if it is not running, and prints its socket's name."
  (setq purview--may-start t)
  (purview--set-connection-state 'starting)
  (condition-case failure
      ;; The current buffer's directory may be remote or gone, and its
      ;; environment is not to be trusted.
      (with-temp-buffer
        (let ((default-directory "/"))
          (setq purview--process
                (make-process
                 :name "purview-start"
                 :command (list (purview--executable) "serve" "--detach")
                 :connection-type 'pipe :coding 'utf-8 :noquery t
                 :filter #'purview--keep-output
                 :sentinel (lambda (process _)
                             (purview--on-start-exit process))))
          (purview--watch-start purview--process)))
    (error (purview--on-disconnect (error-message-string failure) t)
           (when (eq (car failure) 'purview-no-program)
             (run-hooks 'purview--no-program-hook)))))

(defun purview--keep-output (process text)
  "Add TEXT to what PROCESS has printed."
  (process-put process :output (concat (process-get process :output) text)))

(defun purview--watch-start (process)
  "Poll PROCESS until it exits, and then call `purview--on-start-exit'.
Emacs 30 can fail to call the sentinel of a process that ends while it is
busy loading a package."
  (cond ((not (eq process purview--process)))
        ((process-live-p process)
         (run-at-time 0.5 nil #'purview--watch-start process))
        (t (accept-process-output process 0 nil 0)
           (purview--on-start-exit process))))

(defun purview--start-failure (process line)
  "Return why PROCESS did not start the daemon, from its last LINE."
  (cond ((string-prefix-p "purview: " line)
         (string-remove-prefix "purview: " line))
        ;; As when the system's Python has been upgraded under it.
        ((equal (car (process-command process)) (purview--private-program))
         (format "The program is broken (%s); run M-x purview-install" line))
        (t line)))

(defun purview--on-start-exit (process)
  "Connect to the socket that PROCESS has printed, or report its failure."
  (when (and (eq process purview--process) (not (process-live-p process)))
    (let* ((output (or (process-get process :output) ""))
           (line (or (car (last (split-string output "\n" t)))
                     "the daemon did not start")))
      (if (/= (process-exit-status process) 0)
          (purview--on-disconnect (purview--start-failure process line) t)
        (condition-case failure
            (setq purview--process
                  (purview-zmtp-connect line #'purview--on-connect
                                        #'purview--receive
                                        #'purview--on-disconnect))
          (error (purview--on-disconnect (error-message-string failure))))))))

(defun purview--on-connect ()
  "Ask the daemon for its version, and use the daemon if it is compatible."
  (purview--send
   '(:type status :watch t)
   (lambda (status)
     (cond ((not status))
           ((and (eql (plist-get status :v) purview--protocol)
                 (ignore-errors (version<= purview--version
                                           (plist-get status :version))))
            (purview--set-connection-state 'ready))
           (t (purview--refuse-daemon (plist-get status :version)))))))

(defun purview--refuse-daemon (version)
  "Disconnect from a daemon of VERSION, and tell the user what to do."
  (let ((problem (format "The program (%s) does not match the Lisp (%s); \
run M-x purview-install, or upgrade purview-checker"
                         (or version "another protocol") purview--version)))
    (purview--report-error problem)
    (purview-zmtp-close purview--process problem)
    (run-hooks 'purview--no-program-hook)))

;;;; Reconnecting

(defun purview--on-disconnect (reason &optional lasting)
  "Fail the requests in flight, and schedule another attempt to connect.
Show REASON if LASTING is non-nil, or if the daemon keeps failing."
  (when (or lasting (>= purview--retry-delay 4))
    (purview--report-error reason))
  (purview--set-connection-state 'failed)
  (setq purview--process nil
        purview--retry-timer (run-at-time purview--retry-delay nil
                                          #'purview--retry)
        purview--retry-delay (min purview--max-retry-delay
                                  (max 0.5 (* 2 purview--retry-delay))))
  (dolist (request (prog1 purview--callbacks (setq purview--callbacks nil)))
    (funcall (cdr request) nil)))

(defun purview--retry ()
  "Let the next request start the daemon again."
  (when (eq purview--connection-state 'failed)
    (cancel-timer purview--retry-timer)
    (purview--set-connection-state 'down)
    (run-hooks 'purview--can-send-hook)))

(defun purview--reconnect-now ()
  "Forget past failures and connect at once, since there is a new program."
  (setq purview--retry-delay 0
        purview--last-error nil)
  (purview--retry)
  (purview--ensure-connection))

;;;; Requests and replies

(defun purview--send (request callback)
  "Send REQUEST, once `purview--can-send-p' has returned non-nil.
CALLBACK gets the reply, or nil if the connection is lost first."
  (push (cons (setq purview--last-id (1+ purview--last-id)) callback)
        purview--callbacks)
  (purview-zmtp-send purview--process
                     (purview-msgpack-encode `(:v ,purview--protocol
                                                  :id ,purview--last-id
                                                  ,@request))))

(defun purview--receive (bytes)
  "Decode the daemon's message in BYTES, and call its callback or hook.
A second reply to the same request is ignored."
  (let* ((reply (condition-case nil (purview-msgpack-decode bytes)
                  (purview-msgpack-error nil)))
         (request (and (consp reply)
                       (assq (plist-get reply :id) purview--callbacks))))
    (cond ((not (consp reply))
           (purview-zmtp-close purview--process
                               "The daemon's reply is unreadable"))
          ((equal (plist-get reply :type) "ready")
           (run-hook-with-args 'purview--rescored-functions reply))
          ((equal (plist-get reply :type) "changed")
           (run-hooks 'purview--changed-hook))
          (request
           (setq purview--callbacks (delq request purview--callbacks))
           ;; A daemon can pass the version check and still fail at real work.
           (when (eq purview--connection-state 'ready)
             (setq purview--retry-delay 0)
             (when-let* ((problem (or (plist-get reply :message)
                                      (plist-get reply :warning))))
               (purview--report-error problem)))
           (unwind-protect (funcall (cdr request) reply)
             (run-hooks 'purview--can-send-hook))))))

(defun purview--wait (predicate)
  "Wait until PREDICATE is satisfied.  This is for commands, never for hooks."
  (setq purview--may-start t)
  (purview--retry)
  (let ((deadline (+ (float-time) 10)))
    (while (not (funcall predicate))
      (let ((failed (eq purview--connection-state 'failed)))
        (when (or failed (> (float-time) deadline))
          (user-error "Purview: %s" (or (and failed purview--last-error)
                                        "the daemon does not answer"))))
      (accept-process-output nil 0.005))))

(provide 'purview-connection)
;;; purview-connection.el ends here
