;;; purview-echo.el --- Echo area messages  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The news, which is said again after each key: the names of automatic
;; corrections, and the suggestion for the newest mark.  It gives way to any
;; other message.  Also the reason for the mark at point, which goes through
;; eldoc where the user has that on.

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

(defconst purview--recent-reach 120
  "A mark is recent within this many characters before point.")

(defconst purview--most-announced 3
  "How many corrections the echo area names at once.")

(defvar purview--announced nil
  "The recent corrections, newest first, as (TIME . DESCRIPTION).")

(defvar purview--notice nil
  "What has just been learned from the writer, as (TIME . TEXT).")

(defvar purview--shown-news nil
  "The news as it was last put in the echo area.")

(defvar purview--last-rejected nil
  "The slip whose correction the writer last rejected.")

(defun purview--announce (wrong right)
  "Say that WRONG has been changed to RIGHT."
  (when purview-announce-duration
    (setq purview--notice nil
          purview--announced
          (seq-take (cons (cons (float-time)
                                (purview--describe-change wrong right))
                          purview--announced)
                    purview--most-announced))
    (message "%s" (setq purview--shown-news (purview--announcement)))))

(defun purview--announce-rejection (wrong secret)
  "Say that WRONG will not be corrected again, and how to reverse that.
In a SECRET buffer no habit is stored, so the way is another."
  (let ((text (format "Purview: \"%s\" will not be corrected again (%s %s)"
                      wrong
                      (substitute-command-keys
                       (if secret
                           "\\[purview-recheck]"
                         "\\[purview-forget-habit]"))
                      "reverses that")))
    (setq purview--last-rejected (unless secret wrong)
          purview--notice (cons (float-time) text))
    (message "%s" text)))

(defun purview--recent-p (entry)
  "Return non-nil if ENTRY, which begins with its time, is still to be shown."
  (<= (- (float-time) (car entry)) (or purview-announce-duration 0)))

(defun purview--announcement (&optional for-good)
  "Return a line that names the recent corrections, or nil if there are none.
It says how to take one back, unless they are made FOR-GOOD."
  (setq purview--announced (seq-filter #'purview--recent-p purview--announced))
  (when purview--announced
    (concat "Purview: " (mapconcat #'cdr (reverse purview--announced) ", ")
            (unless for-good
              (format " (%s takes %s back)"
                      (substitute-command-keys "\\[purview-take-back]")
                      (if (cdr purview--announced) "the last" "it"))))))

(defun purview--announce-again (buffer)
  "Name the recent corrections of BUFFER over what a command has said since."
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
       (- (point) (* 4 purview--longest-subject))
       (if (eq (window-buffer) (current-buffer))
           (min (window-start) (point))
         0)))

(defun purview--marks-before-point (limit)
  "Return each mark in sight from point back to LIMIT, nearest first.
One that begins at point counts, unless the writer is typing before it."
  (let ((end (if (purview--typing-at-point-p) (point) (1+ (point)))))
    (nreverse (seq-filter #'purview--in-sight-p
                          (purview--marks limit (min end (point-max)))))))

(defun purview--recent-mark ()
  "Return the nearest mark with a suggestion, if it is just before point.
That is within `purview--recent-reach', and in the same paragraph."
  (when-let* ((limit (max (purview--start-of-view)
                          (- (point) purview--recent-reach)))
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

;;;; The news

(defun purview--news ()
  "Return the line that the echo area should have now, or nil."
  (let ((announcement (purview--announcement))
        (trace (purview--trace-at-point))
        (preview (purview--preview)))
    (cond ((and purview--notice (purview--recent-p purview--notice))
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

(defun purview--keep-announcing ()
  "Put the news in the echo area again, as each key clears it."
  (let ((news (purview--news))
        (said (current-message))
        (message-truncate-lines t))
    (when (and said (equal said purview--shown-news) (not (equal said news)))
      (message nil))
    (setq purview--shown-news news)
    (purview--echo news)))

(defun purview--refresh-news ()
  "Bring the news up to date, if Emacs is waiting for a key in this buffer."
  (when (purview--awaiting-key-p)
    (purview--keep-announcing)))

(defun purview--awaiting-key-p ()
  "Return non-nil if no command is running, and this buffer will have the next."
  (and (not real-this-command) (eq (current-buffer) (window-buffer))))

;;;; What is at point

(defun purview--trace-at (position)
  "Return the trace of a correction at POSITION or ending there, if any."
  (seq-find (lambda (overlay) (overlay-get overlay 'purview-trace))
            (append (overlays-at position) (overlays-at (1- position)))))

(defun purview--trace-at-point ()
  "Return the trace at point, unless the writer is only typing next to it."
  (and (not (purview--typing-at-point-p)) (purview--trace-at (point))))

(defun purview--describe-trace (trace)
  "Return a line that names the correction of TRACE, and how to take it back."
  (format "Purview: %s (%s takes it back)" (overlay-get trace 'purview-trace)
          (substitute-command-keys "\\[purview-take-back]")))

(defun purview--reason-at-point ()
  "Return the reason for the mark or the trace at point, or nil."
  (if-let* ((mark (purview--mark-at (point))))
      (purview--describe (overlay-get mark 'purview))
    (when-let* ((trace (purview--trace-at-point)))
      (purview--describe-trace trace))))

(defun purview--eldoc (callback &rest _)
  "Give CALLBACK the reason for the mark at point."
  (when-let* ((reason (purview--reason-at-point)))
    (funcall callback reason)
    t))

(defun purview--follow-eldoc ()
  "Speak through eldoc just while both it and Purview are on.
Left in its hook otherwise, Purview would be a reason to turn it on."
  (if (and eldoc-mode (bound-and-true-p purview-mode))
      (add-hook 'eldoc-documentation-functions #'purview--eldoc nil t)
    (remove-hook 'eldoc-documentation-functions #'purview--eldoc t)))

(defun purview--explain-mark ()
  "Give the reason for the mark at point, if eldoc is not there to."
  (when (and (not eldoc-mode) (purview--awaiting-key-p))
    (purview--echo (purview--reason-at-point))))

(provide 'purview-echo)
;;; purview-echo.el ends here
