;;; purview-list.el --- The list of findings  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Lists what a thorough check finds in a buffer or in a project.  The check
;; runs in the background, and each file's rows appear when it is done.  A
;; file is not visited until something is done with one of its rows.

;;; Code:

(require 'cl-lib)
(require 'project)
(require 'seq)
(require 'subr-x)
(require 'tabulated-list)
(require 'purview)
(require 'purview-proofread)
(require 'purview-thorough)

(defconst purview--row-context 18
  "How many characters a row shows on each side of the marked text.")

(defvar-local purview--list-source nil
  "What this buffer lists the findings of: a buffer, or a project's folder.")
(defvar-local purview--list-check nil "The check whose findings are listed.")
(defvar-local purview--list-size nil
  "How many findings the check had when the rows were last printed.")
(defvar-local purview--list-visited nil
  "The finding that was last visited, which `next-error' goes on from.")

;;;; Rows

(defun purview--all-findings ()
  "Return all that the check has reported, with unchecked text last."
  (append (reverse (purview--check-findings purview--list-check))
          (reverse (purview--check-unchecked purview--list-check))))

(defun purview--finding-placed-p (finding)
  "Return non-nil if FINDING has its markers, in a buffer that is still there."
  (and (purview--finding-beg finding)
       (buffer-live-p (purview--finding-buffer finding))))

(defun purview--finding-listed-p (finding)
  "Return non-nil unless FINDING is known to be settled."
  (if (purview--finding-placed-p finding)
      (with-current-buffer (purview--finding-buffer finding)
        (save-restriction
          (widen)
          (purview--finding-open-p finding)))
    (not (purview--finding-settled finding))))

(defun purview--finding-line (finding)
  "Return the line that FINDING is on now, or nil."
  (if (purview--finding-placed-p finding)
      (with-current-buffer (purview--finding-buffer finding)
        (save-restriction
          (widen)
          (line-number-at-pos (purview--finding-beg finding))))
    (purview--finding-get finding :line)))

(defun purview--finding-in-context (finding)
  "Return the text of FINDING, highlighted among the words around it."
  (pcase-let* ((`[,left ,right] (purview--finding-get finding :excerpt))
               (text (purview--finding-get finding :text))
               (reach (max 0 (- purview--row-context (/ (length text) 2))))
               (before (purview--one-line (car (last (split-string left
                                                                   "\n\n")))))
               (after (purview--one-line (car (split-string right "\n\n")))))
    (when (length> before reach)
      (setq before (string-trim-left
                    (substring before (- (length before) reach)) "[^ ]* ?")))
    (when (length> after reach)
      (setq after (string-trim-right (substring after 0 reach) " ?[^ ]*")))
    (concat before (propertize (purview--one-line text) 'face 'match) after)))

(defun purview--finding-row (finding)
  "Return the row of the list for FINDING."
  (let* ((verdict (purview--finding-verdict finding))
         (file (purview--finding-file finding))
         (place (format "%s" (or (purview--finding-line finding) ""))))
    (when (and file (stringp purview--list-source))
      (setq place (concat (file-relative-name file purview--list-source)
                          ":" place)))
    (list finding
          (if (plist-get verdict :text)
              (vector (propertize place 'face 'shadow)
                      (purview--finding-in-context finding)
                      (propertize (purview--one-line
                                   (or (purview--first-suggestion verdict) ""))
                                  'face 'bold)
                      (plist-get verdict :message))
            (vector (propertize place 'face 'shadow)
                    (propertize "Not checked" 'face 'warning) ""
                    (purview--describe-unchecked finding))))))

(defun purview--print-findings ()
  "Print the rows again.  Point stays on its line."
  (let* ((line (line-number-at-pos))
         (rows (mapcar #'purview--finding-row
                       (seq-filter #'purview--finding-listed-p
                                   (purview--all-findings))))
         (width (lambda (column least)
                  (cl-reduce #'max rows
                             :key (lambda (row)
                                    (string-width (aref (cadr row) column)))
                             :initial-value least))))
    (setq tabulated-list-entries rows
          tabulated-list-format
          `[("Place" ,(funcall width 0 5)) ("Text" ,(funcall width 1 4))
            ("Suggestion" ,(min 24 (funcall width 2 10))) ("Reason" 0)])
    (tabulated-list-init-header)
    (tabulated-list-print)
    (goto-char (point-min))
    (forward-line (min (1- line) (max 0 (1- (length rows)))))
    (dolist (window (get-buffer-window-list nil nil t))
      (set-window-point window (point)))))

(defun purview--list-status ()
  "Return the list's text for the mode line."
  (if (purview--check-process purview--list-check)
      (format ":%d so far, %d%%%% checked" (length tabulated-list-entries)
              (purview--check-percent purview--list-check))
    (format ":%d" (length tabulated-list-entries))))

(defun purview--update-list (buffer)
  "Show in the list BUFFER what its check has reported."
  (when (buffer-live-p buffer)
    (with-current-buffer buffer
      (let ((size (length (purview--all-findings))))
        (unless (eql size purview--list-size)
          (setq purview--list-size size)
          (purview--print-findings)))
      (unless (or (purview--check-process purview--list-check)
                  tabulated-list-entries)
        (message "No errors"))
      (force-mode-line-update))))

;;;; Starting and stopping the check

(defun purview--range-to-list (buffer)
  "Return (BUFFER BEG END) for all of its text, once it knows what is ignored."
  (with-current-buffer buffer
    (unless purview-mode
      (purview--restore-ignored))
    (list buffer 1 (1+ (buffer-size)))))

(defun purview--project-buffers (folder)
  "Return the buffers under FOLDER that are to be checked in place of files."
  (seq-filter (lambda (buffer)
                (with-current-buffer buffer
                  (and buffer-file-name (not (file-remote-p buffer-file-name))
                       (or (buffer-modified-p)
                           (and purview-mode (not (derived-mode-p 'prog-mode))))
                       (string-prefix-p (file-truename folder)
                                        (file-truename buffer-file-name)))))
              (buffer-list)))

(defun purview--stop-list ()
  "End the check of this list."
  (when purview--list-check
    (setf (purview--check-on-change purview--list-check) #'ignore)
    (purview--stop-check purview--list-check)))

(defun purview--check-for-list (&rest _)
  "Check afresh what this buffer lists the findings of."
  (let* ((source purview--list-source)
         (folder (and (stringp source) source))
         (buffers (cond (folder (purview--project-buffers folder))
                        ((buffer-live-p source) (list source))
                        (t (user-error "That buffer has been killed")))))
    (purview--stop-list)
    (setq purview--list-size 0
          purview--list-visited nil
          purview--list-check
          (purview--start-check (mapcar #'purview--range-to-list buffers)
                                folder))
    (setf (purview--check-on-change purview--list-check)
          (apply-partially #'purview--update-list (current-buffer)))
    (purview--print-findings)))

(defun purview--show-list (source)
  "List the findings of SOURCE, which is a buffer or a project's folder."
  (with-current-buffer (get-buffer-create "*Purview findings*")
    (purview-findings-mode)
    (setq purview--list-source source
          next-error-last-buffer (current-buffer))
    (purview--check-for-list)
    (pop-to-buffer (current-buffer))))

;;;###autoload
(defun purview-list-findings ()
  "List the findings of a thorough check of this buffer."
  (interactive)
  (purview--show-list (current-buffer)))

;;;###autoload
(defun purview-list-project-findings ()
  "List the findings of a thorough check of this project's documents.
A buffer is checked in place of its file, whether or not it is saved."
  (interactive)
  (let ((folder (expand-file-name (project-root (project-current t)))))
    (when (file-remote-p folder)
      (user-error "Purview cannot read the files of a remote project"))
    (purview--show-list folder)))

;;;; Acting on a row

(defun purview--line-start (line)
  "Return the position at which LINE begins."
  (save-excursion
    (goto-char (point-min))
    (forward-line (1- line))
    (point)))

(defun purview--visit-findings (file)
  "Visit FILE, place the listed findings in it, and return its buffer."
  (let ((findings (purview--check-findings purview--list-check)))
    (with-current-buffer (find-file-noselect file)
      (save-restriction
        (widen)
        (dolist (finding findings)
          (when (and (equal (purview--finding-file finding) file)
                     (not (purview--finding-placed-p finding)))
            (purview--place-finding
             finding
             (+ (purview--line-start (purview--finding-get finding :line))
                (1- (purview--finding-get finding :column)))))))
      (current-buffer))))

(defun purview--buffer-of-row (finding)
  "Return the buffer that has FINDING, visiting its file if need be."
  (cond ((buffer-live-p (purview--finding-buffer finding))
         (purview--finding-buffer finding))
        ((purview--finding-file finding)
         (purview--visit-findings (purview--finding-file finding)))
        (t (user-error "There is no text to go to"))))

(defun purview--finding-at-point ()
  "Return the finding on this line of the list."
  (or (tabulated-list-get-id) (user-error "No finding here")))

(defun purview--go-to-finding (finding)
  "Select a window on FINDING, with point at its start."
  (let ((buffer (purview--buffer-of-row finding))
        (beg (purview--finding-beg finding)))
    (setq purview--list-visited finding
          next-error-last-buffer (current-buffer))
    (pop-to-buffer buffer)
    (let ((place (or (and beg (marker-position beg))
                     (save-restriction
                       (widen)
                       (purview--line-start
                        (or (purview--finding-get finding :line) 1))))))
      (unless (<= (point-min) place (point-max))
        (widen))
      (goto-char place)
      (purview--reveal place))))

(defun purview--act-on-row (function)
  "Call FUNCTION with the finding on this line, in its buffer.
Then take whatever has been settled off the list."
  (let* ((finding (purview--finding-at-point))
         (buffer (purview--buffer-of-row finding)))
    (unless (purview--finding-get finding :text)
      (user-error "This text was not checked"))
    (unwind-protect
        (with-current-buffer buffer
          (unless purview-mode
            (purview-mode))
          (save-restriction
            (widen)
            (unless (purview--finding-open-p finding)
              (user-error "That text has changed since"))
            (funcall function finding))
          (unless (save-restriction (widen) (purview--finding-open-p finding))
            (setf (purview--finding-settled finding) t)))
      (purview--print-findings))))

(defun purview-findings-visit ()
  "Go to the finding on this line."
  (interactive)
  (purview--go-to-finding (purview--finding-at-point)))

(defun purview-findings-display ()
  "Show the finding on this line in another window."
  (interactive)
  (save-selected-window (purview-findings-visit)))

(defun purview-findings-accept ()
  "Apply the suggestion on this line.  The buffer is not saved."
  (interactive)
  (purview--act-on-row
   (lambda (finding)
     (let* ((verdict (purview--finding-verdict finding))
            (new (or (purview--first-suggestion verdict)
                     (user-error "There is no suggestion"))))
       (purview--choose verdict (copy-marker (purview--finding-beg finding))
                        new)
       (message "%s in %s"
                (purview--describe-change (plist-get verdict :text) new)
                (buffer-name))))))

(defun purview-findings-ignore ()
  "Ignore the finding on this line, from now on."
  (interactive)
  (purview--act-on-row
   (lambda (finding)
     (purview--ignore-for-good (purview--finding-beg finding)
                               (purview--finding-end finding)))))

(defun purview-findings-correct ()
  "Offer all the choices for the finding on this line."
  (interactive)
  (let ((findings (purview--check-findings purview--list-check)))
    (purview--act-on-row
     (lambda (finding)
       (save-selected-window
         (pop-to-buffer (current-buffer))
         (purview--ask-about finding findings))))))

(defun purview-findings-stop ()
  "Stop the check, and keep what it has found."
  (interactive)
  (purview--abandon-check purview--list-check "it was stopped"))

(defun purview--next-finding (count reset)
  "Go to the finding that is COUNT rows on, or from the top with RESET.
This is the list's `next-error-function'."
  (let* ((at-point (tabulated-list-get-id))
         (visited (and (not reset) (eq at-point purview--list-visited)))
         (all (purview--all-findings))
         (from (or (and (not reset) (seq-position all at-point #'eq)) 0))
         ;; The first move is to the row that point is on.
         (ahead (seq-drop all (if (and visited (> count 0)) (1+ from) from)))
         (onward (seq-filter #'purview--finding-listed-p
                             (if (< count 0)
                                 (reverse (seq-take all from))
                               ahead)))
         (finding (or (nth (max 0 (1- (abs count))) onward)
                      (if (purview--check-process purview--list-check)
                          (user-error "The check is still running")
                        (user-error "No more findings")))))
    (goto-char (point-min))
    (while (not (or (eobp) (eq (tabulated-list-get-id) finding)))
      (forward-line))
    (purview--print-findings)
    (dolist (window (get-buffer-window-list nil nil t))
      (set-window-point window (point)))
    (purview--go-to-finding finding)))

(defvar purview-findings-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "RET") #'purview-findings-visit)
    (define-key map [mouse-2] #'purview-findings-visit)
    (define-key map "o" #'purview-findings-display)
    (define-key map "a" #'purview-findings-accept)
    (define-key map "=" #'purview-findings-ignore)
    (define-key map "c" #'purview-findings-correct)
    (define-key map (kbd "C-c C-k") #'purview-findings-stop)
    (easy-menu-define nil map "The menu of the list of findings."
      '("Findings"
        ["Visit" purview-findings-visit]
        ["Show in Other Window" purview-findings-display]
        ["Accept Suggestion" purview-findings-accept]
        ["Ignore" purview-findings-ignore]
        ["Correct..." purview-findings-correct]
        "--"
        ["Check Again" revert-buffer]
        ["Stop Checking" purview-findings-stop
         :active (purview--check-process purview--list-check)]))
    map)
  "Keys in the list of findings.")

(define-derived-mode purview-findings-mode tabulated-list-mode "Findings"
  "List what a thorough check by Purview has found."
  (setq-local revert-buffer-function #'purview--check-for-list
              next-error-function #'purview--next-finding
              tabulated-list-padding 1
              mode-line-process '(purview--list-check
                                  (:eval (purview--list-status))))
  (add-hook 'kill-buffer-hook #'purview--stop-list nil t)
  (add-hook 'change-major-mode-hook #'purview--stop-list nil t))

(provide 'purview-list)
;;; purview-list.el ends here
