;;; purview-history.el --- Automatic corrections  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; An automatic correction is remembered in a text property, so that it can
;; be listed and taken back however the text around it has changed.  Unlike
;; an overlay, a property goes and comes back with its text through undo.

;;; Code:

(require 'cl-lib)
(require 'seq)
(require 'subr-x)
(require 'tabulated-list)
(require 'purview-echo)
(require 'purview-marks)

(cl-defstruct (purview--correction (:constructor purview--new-correction)
                                   (:copier nil))
  "An automatic correction.  Later ones have higher numbers."
  number buffer-id wrong right)

(defconst purview--mention-regexp "\\> \\(?:[[(]\\W?sic\\W\\|[-=]>\\|→\\)"
  "What follows a word that is misspelt on purpose.")

(defvar purview--last-correction-number 0
  "The number of the newest correction.")

(defvar-local purview--buffer-id nil
  "Tells this buffer's corrections from those in text yanked from another.")
(put 'purview--buffer-id 'permanent-local t)

(defvar-local purview--listed-buffer nil
  "The buffer whose corrections this one lists.")

(add-to-list 'text-property-default-nonsticky '(purview-correction . t))

(defun purview--buffer-id ()
  "Return a number that this buffer shares with its indirect buffers alone."
  (with-current-buffer (or (buffer-base-buffer) (current-buffer))
    (or purview--buffer-id
        (setq purview--buffer-id (cl-incf purview--last-correction-number)))))

(defun purview--correct-unasked (beg wrong right)
  "Replace WRONG at BEG with RIGHT, and let the writer know."
  (let ((correction (purview--new-correction
                     :number (cl-incf purview--last-correction-number)
                     :buffer-id (purview--buffer-id) :wrong wrong
                     :right right)))
    (purview--replace beg (+ beg (length wrong))
                      (propertize right 'purview-correction correction)
                      'purview))
  (let ((flash (make-overlay beg (+ beg (length right)) nil t nil)))
    (overlay-put flash 'face 'purview-flash)
    (run-at-time purview-flash-duration nil #'delete-overlay flash))
  (purview--announce wrong right))

(defun purview--standing-corrections ()
  "Return the corrections whose text is as it was made, newest first.
Each is (POSITION . CORRECTION)."
  (save-restriction
    (widen)
    (let ((beg (point-min))
          standing)
      (while (setq beg (text-property-not-all beg (point-max)
                                              'purview-correction nil))
        (let ((correction (get-text-property beg 'purview-correction))
              (end (next-single-property-change beg 'purview-correction
                                                nil (point-max))))
          (when (and (eql (purview--correction-buffer-id correction)
                          (purview--buffer-id))
                     (purview--holds-p beg end
                                       (purview--correction-right correction)))
            (push (cons beg correction) standing))
          (setq beg end)))
      (seq-sort-by (lambda (entry) (purview--correction-number (cdr entry)))
                   #'> standing))))

(defun purview--belied-correction ()
  "Return a correction that the words just typed show to have been wrong.
It is (POSITION . CORRECTION)."
  (save-excursion
    (save-match-data
      (when-let* ((start (max (point-min) (- (point) 16)))
                  ((re-search-backward purview--mention-regexp start t))
                  ((not (bobp)))
                  (correction (get-text-property (1- (point))
                                                 'purview-correction))
                  (right (purview--correction-right correction))
                  (beg (- (point) (length right)))
                  ((purview--holds-p beg (point) right))
                  ((purview--writable-p beg (point))))
        (cons beg correction)))))

(defun purview--take-back (beg correction &optional author)
  "Put back what CORRECTION replaced at BEG.
Unless AUTHOR says otherwise, it counts as the writer's undoing it."
  (let ((wrong (purview--correction-wrong correction))
        (right (purview--correction-right correction)))
    (save-restriction
      (widen)
      (purview--replace beg (+ beg (length right)) wrong (or author 'undo)))
    (setq purview--announced nil)
    (message "Put back \"%s\" for \"%s\"" wrong right)))

;;;###autoload
(defun purview-take-back ()
  "Take back the last automatic correction, wherever point is.
That place is then left alone.  Repeat to take back earlier ones: if
this is bound to several keys, the last of them is enough."
  (interactive)
  (let ((last (or (car (purview--standing-corrections))
                  (user-error "No correction to take back"))))
    (purview--take-back (car last) (cdr last)))
  (purview--repeat-on-last-key #'purview-take-back))

(defun purview--repeat-on-last-key (command)
  "If several keys have run COMMAND, let the last of them run it again."
  (let ((keys (this-single-command-keys))
        (map (make-sparse-keymap)))
    (when (and (length> keys 1) (eq (key-binding keys) command))
      (define-key map (vector last-command-event) command)
      (set-transient-map map t))))

(defvar purview-corrections-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "RET") #'purview-corrections-visit)
    (define-key map "u" #'purview-corrections-take-back)
    map)
  "Keys in the list of corrections.")

(define-derived-mode purview-corrections-mode tabulated-list-mode "Corrections"
  "List Purview's automatic corrections, newest first."
  (setq tabulated-list-format
        [("Line" 6 nil :right-align t) ("Typed" 24 t) ("Became" 24 t)]
        tabulated-list-entries #'purview--correction-rows)
  (tabulated-list-init-header))

(defun purview--listed-corrections ()
  "Return the standing corrections of the buffer that this one lists."
  (when (buffer-live-p purview--listed-buffer)
    (with-current-buffer purview--listed-buffer
      (purview--standing-corrections))))

(defun purview--correction-rows ()
  "Return the rows of the list of corrections."
  (mapcar (pcase-lambda (`(,beg . ,correction))
            (let ((line (with-current-buffer purview--listed-buffer
                          (line-number-at-pos beg t))))
              (list correction
                    (vector (number-to-string line)
                            (purview--correction-wrong correction)
                            (purview--correction-right correction)))))
          (purview--listed-corrections)))

(defun purview--listed-correction ()
  "Return the correction on this line of the list, as (POSITION . CORRECTION)."
  (or (rassq (or (tabulated-list-get-id) (user-error "No correction here"))
             (purview--listed-corrections))
      (user-error "That text has changed since")))

(defun purview-corrections-visit ()
  "Show the correction on this line."
  (interactive)
  (let ((position (car (purview--listed-correction))))
    (pop-to-buffer purview--listed-buffer)
    (goto-char position)))

(defun purview-corrections-take-back ()
  "Take back the correction on this line."
  (interactive)
  (let ((listed (purview--listed-correction)))
    (with-current-buffer purview--listed-buffer
      (purview--take-back (car listed) (cdr listed))))
  (tabulated-list-print t))

;;;###autoload
(defun purview-list-corrections ()
  "List this buffer's automatic corrections."
  (interactive)
  (let ((buffer (current-buffer)))
    (with-current-buffer (get-buffer-create "*Purview corrections*")
      (purview-corrections-mode)
      (setq purview--listed-buffer buffer)
      (tabulated-list-print)
      (display-buffer (current-buffer)))))

(provide 'purview-history)
;;; purview-history.el ends here
