;;; typist.el --- Helpers for tests that type in a real Emacs  -*- lexical-binding: t; -*-

(require 'purview)

(defun typist-buffer (&optional text mode)
  "Show a new buffer that holds TEXT, in MODE, with Purview on."
  (switch-to-buffer (generate-new-buffer "typist"))
  (funcall (or mode #'text-mode))
  (insert (or text ""))
  (setq buffer-undo-list nil)
  (purview-mode))

(defun typist-idle-p ()
  "Return non-nil if the current buffer has nothing more to send or await."
  (let ((session purview--session))
    (not (or (purview--session-in-flight session) (purview--session-scheduled session)
             ;; While a choice is open, events wait for the next command.
             (and (purview--session-due session) (not (purview--session-pending session)))
             (memq (current-buffer) purview--waiting-buffers)))))

(defun typist-wait (&optional predicate)
  "Let timers and processes run until PREDICATE holds, or the buffer is idle."
  ;; Becoming idle includes checking the whole buffer, which may be a large one.
  (let ((deadline (+ (float-time) 150)))
    (while (not (funcall (or predicate #'typist-idle-p)))
      (when (> (float-time) deadline)
        (error "Waited in vain, with the connection %s: %s" purview--connection-state purview--last-error))
      (accept-process-output nil 0.005))))

(defun typist-keys (keys)
  "Press KEYS through the command loop, letting replies in between them.
As in an interactive Emacs, none gets in while a key plays a macro of its
own, such as evil's repeat."
  (let ((breathe (lambda ()
                   (when (eq executing-kbd-macro keys)
                     (accept-process-output nil 0.002)))))
    (add-hook 'post-command-hook breathe 90)
    (unwind-protect (execute-kbd-macro keys)
      (remove-hook 'post-command-hook breathe))))

(defun typist-type (keys)
  "Press KEYS, and wait for all that follows from them."
  (typist-keys keys)
  (typist-wait))

(defun typist-marks ()
  "Return the marked texts."
  (save-restriction
    (widen)
    (vconcat (mapcar (lambda (mark) (buffer-substring-no-properties (overlay-start mark) (overlay-end mark)))
                     (purview--marks (point-min) (point-max))))))

(defun typist-print (value)
  "Print VALUE as a line of JSON."
  (require 'json)
  (princ (concat (json-encode value) "\n")))

(defun typist-report ()
  "Print the text, with a bar at point, and the marked texts."
  (save-restriction
    (widen)
    (typist-print (vector (concat (buffer-substring-no-properties (point-min) (point)) "|"
                                  (buffer-substring-no-properties (point) (point-max)))
                          (typist-marks)))))

(setq purview-pause 0.3
      ;; A busy machine delays replies.
      purview-settle-timeout 15)
