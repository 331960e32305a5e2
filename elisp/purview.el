;;; purview.el --- Mend slips behind the cursor  -*- lexical-binding: t; -*-

;; Author: The Purview authors
;; URL: https://purview.example/
;; Version: 0.3.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: convenience, text
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; `purview-mode' checks English as you type.  A slip that it is sure
;; of is corrected behind the cursor, and `purview-take-back' reverses
;; that.  Others are underlined: `purview-accept' applies the first
;; suggestion, and `purview-correct' offers them all.
;; The checking is done by the `purview' program, which the mode starts,
;; and which `purview-install' installs.

;;; Code:

;; This file may be loaded by its name alone, without its folder on `load-path'.
(eval-and-compile
  (unless (locate-library "purview-typing")
    (add-to-list 'load-path (file-name-directory (macroexp-file-name)))))

(require 'purview-accept)
(require 'purview-autocorrect)
(require 'purview-buffer)
(require 'purview-connection)
(require 'purview-correct)
(require 'purview-echo)
(require 'purview-history)
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-typing)

(autoload 'purview-doctor "purview-doctor"
  "Report on Purview's installation." t)
(autoload 'purview-install "purview-install"
  "Install or update Purview's program and its language model." t)
(autoload 'purview-cancel-install "purview-install"
  "Stop `purview-install'." t)
(autoload 'purview--offer-soon "purview-install")
(autoload 'purview--job-progress "purview-install")
(autoload 'purview-flymake "purview-flymake"
  "A Flymake backend for Purview's errors.")
(autoload 'purview-record-mode "purview-record"
  "Record keystrokes for `purview replay'." t)

(add-hook 'purview--no-program-hook #'purview--offer-soon)

(define-key purview-mark-map (kbd "M-$") #'purview-correct)
(define-key purview-mark-map (kbd "M-n") #'purview-next)
(define-key purview-mark-map (kbd "M-p") #'purview-previous)
(dolist (map (list purview-mark-map purview--trace-map))
  (define-key map [down-mouse-3]
              '(menu-item "" purview-popup
                          :filter (lambda (command)
                                    (unless context-menu-mode command)))))

(defcustom purview-global-modes
  '(text-mode prog-mode conf-mode tex-mode TeX-mode)
  "The modes, and those derived from them, that `global-purview-mode' checks."
  :group 'purview
  :type '(repeat symbol))

(defcustom purview-forbidden-modes
  '(comint-mode term-mode vterm-mode eat-mode eshell-mode mistty-mode
                authinfo-mode pass-view-mode)
  "The major modes, with those derived from them, where Purview is never on.
What is typed there is a command or a password."
  :group 'purview
  :type '(repeat symbol))

(defconst purview--hooks
  '((before-change-functions purview--before-change)
    (after-change-functions purview--after-change)
    (post-command-hook purview--after-command)
    ;; Last, since further cursors make their edits from this hook.
    (post-command-hook purview--after-key 100)
    (window-scroll-functions purview--look-soon)
    (window-configuration-change-hook purview--look-soon)
    (eldoc-mode-hook purview--follow-eldoc)
    (evil-local-mode-hook purview--follow-evil)
    (clone-indirect-buffer-hook purview--remove-traces)
    (context-menu-functions purview-context-menu 90)
    (evil-insert-state-exit-hook purview--settle-insertion)
    (evil-replace-state-exit-hook purview--settle-insertion)
    (before-save-hook purview--settle-for-save)
    (after-save-hook purview--after-save)
    (kill-buffer-hook purview--end-session)
    (change-major-mode-hook purview--turn-off))
  "The buffer's hooks, each with what the mode adds to it, and at what depth.")

(defun purview--lighter ()
  "Return the mode's text for the mode line."
  (pcase purview--link
    ((guard (bound-and-true-p purview--job))
     (concat " Purview:installing " (purview--job-progress)))
    ('ready (if-let* ((session purview--own-session)
                      ((purview--session-queued session))
                      (holder (purview--session-holder session)))
                (propertize " Purview:held" 'help-echo
                            (format "A correction waits, because of %s" holder))
              " Purview"))
    ('failed (propertize " Purview:off" 'face 'warning 'help-echo
                         purview--trouble))
    ('starting " Purview:starting")
    (_ " Purview:idle")))

;;;###autoload
(define-minor-mode purview-mode
  "Check English as you type, and mend sure slips behind the cursor.
To take a correction back, use \\[purview-take-back], or undo
before the next key.
Other errors are marked.  \\[purview-accept] applies the first
suggestion, and \\[purview-correct] offers them all.

These keys work with point on a mark:
\\{purview-mark-map}"
  :group 'purview
  :lighter (:eval (purview--lighter))
  (when (or (minibufferp) (apply #'derived-mode-p purview-forbidden-modes))
    (setq purview-mode nil))
  (when (and purview-mode (purview--unsupported-p))
    (setq purview-mode nil)
    (user-error "%s" purview--unsupported))
  (pcase-dolist (`(,hook ,function ,depth)
                 (append purview--hooks (purview--sending-hooks)))
    (if purview-mode
        (add-hook hook function depth t)
      (remove-hook hook function t)))
  (purview--follow-eldoc)
  (if purview-mode
      (progn (purview--room-p)
             (purview--follow-evil)
             (purview--read-local-words)
             (purview--session)
             (purview--look-soon))
    (purview--end-session)
    (purview--remove-traces)
    (save-restriction
      (widen)
      (purview--unmark (point-min) (point-max))
      (purview--forget-hidden)
      (purview--forget-searches)
      (purview--show-context))))

(defun purview--turn-on ()
  "Turn the mode on if this buffer is one for `global-purview-mode'."
  (when (and (apply #'derived-mode-p purview-global-modes)
             (not (string-prefix-p " " (buffer-name)))
             (not (purview--unsupported-p)))
    (purview-mode)))

;;;###autoload
(define-globalized-minor-mode global-purview-mode purview-mode purview--turn-on
  :group 'purview
  (when (and global-purview-mode (purview--unsupported-p))
    (setq global-purview-mode nil)
    (message "%s" purview--unsupported)))

(defun purview--turn-off ()
  "Turn the mode off in this buffer."
  (purview-mode -1))

(provide 'purview)
;;; purview.el ends here
