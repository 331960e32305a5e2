;;; purview-echo.el --- Echo area messages  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; While the user types, one line in the echo area names the recent automatic
;; corrections, and the suggestion for the newest mark.  Each key clears the
;; echo area, so the line is shown again after it.  Any other message takes
;; precedence.
;;
;; The reason for the mark at point is shown too, through eldoc if that is on.

;;; Code:

(require 'seq)
(require 'subr-x)
(require 'purview-buffer)
(require 'purview-marks)

(defcustom purview-announce-duration 3.0
  "For how many seconds the echo area names an automatic correction.
It stays there while you type on.  nil means not to name them."
  :group 'purview
  :type '(choice (const :tag "Never name them" nil) number))

(defcustom purview-show-suggestion t
  "Whether the echo area shows, while you type, what `purview-accept' would do."
  :group 'purview
  :type 'boolean)

(defconst purview--recent-distance 120
  "A mark is recent within this many characters before point.")

(defconst purview--max-announced 3
  "How many corrections the echo area names at once.")

(defvar purview--announced nil
  "The recent corrections, newest first, as (TIME . DESCRIPTION).")

(defvar purview--notice nil
  "A message that a correction will not be made again, as (TIME . TEXT).")

(defvar purview--shown-echo-line nil
  "The line that Purview last put in the echo area.")

(defvar purview--last-rejected nil
  "The typo whose correction the user last rejected.")

;;;; Naming corrections

(defun purview--announce (wrong right)
  "Say that WRONG has been changed to RIGHT."
  (when purview-announce-duration
    (setq purview--notice nil
          purview--announced
          (seq-take (cons (cons (float-time)
                                (purview--describe-change wrong right))
                          purview--announced)
                    purview--max-announced))
    (message "%s" (setq purview--shown-echo-line (purview--announcement)))))

(defun purview--announce-rejection (wrong secret)
  "Say that WRONG will not be corrected again, and how to reverse that.
SECRET is non-nil in an encrypted buffer.  No habit is stored for that, so
a different command reverses it."
  (let ((text (format "Purview: \"%s\" will not be corrected again (%s %s)"
                      wrong
                      (substitute-command-keys
                       (if secret
                           "\\[purview-recheck]"
                         "\\[purview-forget-habit]"))
                      "reverses that")))
    (setq purview--last-rejected (unless secret wrong))
    (purview--show-notice text)))

(defun purview--show-notice (text)
  "Show TEXT, and keep it in the echo area while the user types on."
  (setq purview--notice (cons (float-time) text))
  (message "%s" text))

(defun purview--unexpired-p (entry)
  "Return non-nil if ENTRY, which begins with its time, is still to be shown."
  (<= (- (float-time) (car entry)) (or purview-announce-duration 0)))

(defun purview--announcement (&optional no-hint)
  "Return a line that names the recent corrections, or nil if there are none.
It also says how to take one back, unless NO-HINT is non-nil."
  (setq purview--announced
        (seq-filter #'purview--unexpired-p purview--announced))
  (when purview--announced
    (concat "Purview: " (mapconcat #'cdr (reverse purview--announced) ", ")
            (unless no-hint
              (format " (%s takes %s back)"
                      (substitute-command-keys "\\[purview-take-back]")
                      (if (cdr purview--announced) "the last" "it"))))))

(defun purview--announce-again (buffer)
  "Name the recent corrections of BUFFER again, before the current message."
  (when-let* ((text (purview--announcement (not (eq buffer (window-buffer))))))
    (let ((said (current-message))
          message-log-max)
      (message "%s" (if (and said (not (string-prefix-p "Purview: " said)))
                        (concat text "; " said)
                      text)))))

(defun purview--echo (text)
  "Show TEXT without logging it, unless the echo area is in use."
  (unless (or (not text) (current-message) (active-minibuffer-window)
              isearch-mode noninteractive)
    (let (message-log-max)
      (message "%s" text))))

;;;; The newest mark

(defun purview--start-of-view ()
  "Return where the text in view before point begins."
  (max (point-min)
       (- (point) (* 4 purview--max-range))
       (if (eq (window-buffer) (current-buffer))
           (min (window-start) (point))
         0)))

(defun purview--marks-before-point (limit)
  "Return each visible mark from point back to LIMIT, nearest first.
One that begins at point counts, unless the user is typing before it."
  (let ((end (if (purview--typing-at-point-p) (point) (1+ (point)))))
    (nreverse (seq-filter #'purview--mark-visible-p
                          (purview--marks limit (min end (point-max)))))))

(defun purview--recent-mark ()
  "Return the nearest mark with a suggestion, if it is just before point.
That is within `purview--recent-distance', and in the same paragraph."
  (when-let* ((limit (max (purview--start-of-view)
                          (- (point) purview--recent-distance)))
              (mark (seq-find #'purview--acceptable-p
                              (purview--marks-before-point limit))))
    (unless (string-match-p "\n[ \t]*\n" (buffer-substring-no-properties
                                          (overlay-start mark) (point)))
      mark)))

(defun purview--preview ()
  "Return what `purview-accept' would do, if that is to be shown now."
  (when-let* ((purview-show-suggestion)
              ((purview--typing-at-point-p))
              (mark (purview--recent-mark))
              (verdict (overlay-get mark 'purview)))
    (format "%s? (%s accepts)"
            (purview--describe-change
             (plist-get verdict :text)
             (propertize (car (purview--suggestions verdict)) 'face 'bold))
            (substitute-command-keys "\\[purview-accept]"))))

;;;; The line that is shown while typing

(defun purview--echo-line ()
  "Return the line that the echo area should have now, or nil."
  (let ((announcement (purview--announcement))
        (trace (purview--trace-at-point))
        (preview (purview--preview)))
    (cond ((and purview--notice (purview--unexpired-p purview--notice))
           (cdr purview--notice))
          ;; Here `purview-take-back' would not do what is announced.
          ((and trace (not (equal (overlay-get trace 'purview-trace)
                                  (cdar purview--announced))))
           (and (not eldoc-mode) (purview--describe-trace trace)))
          ((not preview) announcement)
          ((not announcement) (concat "Purview: " preview))
          ;; A second line would resize the windows.
          (t (seq-find (lambda (line)
                         (< (string-width line)
                            (window-width (minibuffer-window))))
                       (list (concat announcement "; " preview)
                             (concat (purview--announcement t) "; " preview))
                       announcement)))))

(defun purview--show-echo-line ()
  "Show `purview--echo-line', unless another message is in the echo area."
  (let ((line (purview--echo-line))
        (said (current-message))
        (message-truncate-lines t))
    (when (and said
               (equal said purview--shown-echo-line)
               (not (equal said line)))
      (message nil))
    (setq purview--shown-echo-line line)
    (purview--echo line)))

(defun purview--refresh-echo-line ()
  "Update the echo area, if Emacs is waiting for a key in this buffer."
  (when (purview--awaiting-key-p)
    (purview--show-echo-line)))

(defun purview--awaiting-key-p ()
  "Return non-nil if no command is running, and this buffer gets the next key."
  (and (not real-this-command) (eq (current-buffer) (window-buffer))))

;;;; What is at point

(defun purview--trace-at (position)
  "Return the trace of a correction at POSITION or ending there, if any."
  (seq-find (lambda (overlay) (overlay-get overlay 'purview-trace))
            (append (overlays-at position) (overlays-at (1- position)))))

(defun purview--trace-at-point ()
  "Return the trace at point, unless the user is only typing next to it."
  (and (not (purview--typing-at-point-p)) (purview--trace-at (point))))

(defun purview--describe-trace (trace)
  "Return a line that names the correction of TRACE, and how to take it back."
  (format "Purview: %s (%s takes it back)" (overlay-get trace 'purview-trace)
          (substitute-command-keys "\\[purview-take-back]")))

(defun purview--reason-at-point ()
  "Return the reason for the mark or the trace at point, or nil."
  (if-let* ((mark (purview--mark-at (point))))
      (purview--describe-verdict (overlay-get mark 'purview))
    (when-let* ((trace (purview--trace-at-point)))
      (purview--describe-trace trace))))

(defun purview--eldoc (callback &rest _)
  "Give CALLBACK the reason for the mark at point."
  (when-let* ((reason (purview--reason-at-point)))
    (funcall callback reason)
    t))

(defun purview--update-eldoc ()
  "Add or remove `purview--eldoc', so it is there only while both modes are on.
Otherwise its presence would make `global-eldoc-mode' turn eldoc on."
  (if (and eldoc-mode (bound-and-true-p purview-mode))
      (add-hook 'eldoc-documentation-functions #'purview--eldoc nil t)
    (remove-hook 'eldoc-documentation-functions #'purview--eldoc t)))

(defun purview--explain-mark ()
  "Show the reason for the mark at point, unless eldoc will."
  (when (and (not eldoc-mode) (purview--awaiting-key-p))
    (purview--echo (purview--reason-at-point))))

(provide 'purview-echo)
;;; purview-echo.el ends here
