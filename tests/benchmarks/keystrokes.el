;;; keystrokes.el --- What a keystroke costs Emacs  -*- lexical-binding: t; -*-

;; A key is timed from before its command to after its hooks.  The timers and replies that follow it are timed
;; apart, in processor time, and given as a mean.

(require 'org)
(require 'purview)

(defconst bench-text "We walked down to the river and watched the boats go by. ")

(defun bench-keys (size setup)
  "Return the median and 99th percentile of a key, and the mean of all work, in an Org buffer of SIZE after SETUP."
  (switch-to-buffer (generate-new-buffer "bench"))
  (while (< (buffer-size) size)
    (insert "* A heading\n" (mapconcat #'identity (make-list 8 bench-text) "\n") "\n\n"))
  (org-mode)
  (funcall setup)
  (goto-char (point-max))
  (set-window-start nil (max 1 (- (point) 1000)))
  (accept-process-output nil 1.5)
  (garbage-collect)
  (let ((began (get-internal-run-time))
        times)
    (dotimes (_ 25)
      (dolist (key (string-to-list bench-text))
        (let ((start (current-time)))
          (setq last-command this-command this-command 'self-insert-command last-command-event key)
          (run-hooks 'pre-command-hook)
          (self-insert-command 1)
          (run-hooks 'post-command-hook)
          (push (* 1000 (float-time (time-since start))) times))
        (accept-process-output nil 0.002))
      (insert "\n\n"))
    (setq times (sort times #'<))
    (prog1 (list (nth (/ (length times) 2) times) (nth (/ (* 99 (length times)) 100) times)
                 (/ (* 1000 (float-time (time-subtract (get-internal-run-time) began))) (length times)))
      (kill-buffer))))

(defun bench-flyspell ()
  "Turn flyspell on, without the wait that it makes after each letter."
  (setq-local flyspell-delay 0)
  (flyspell-mode))

(princ (format "%-22s%12s%12s%12s\n" "ms a key" "median" "p99" "mean, all"))
(dolist (size '(0 10000000))
  (dolist (row `(("nothing" . ignore) ("purview" . purview-mode)
                 ,@(and (executable-find "aspell") '(("flyspell" . bench-flyspell)))))
    (princ (apply #'format "%-12s%-10s%12.3f%12.3f%12.3f\n" (car row) (if (zerop size) "empty" "10 MB")
                  (bench-keys size (cdr row))))))
(call-process purview-program nil nil nil "stop")
