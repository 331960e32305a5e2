;;; purview.el --- Correct English as you type  -*- lexical-binding: t; -*-

;; Author: The Purview authors
;; URL: https://purview.example/
;; Version: 0.5.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: convenience, text
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; `purview-mode' checks English as you type.  If it is sure of a correction
;; it makes it behind the cursor, and `purview-take-back' reverses that.
;; Other errors are underlined: `purview-accept' applies the first
;; suggestion, and `purview-correct' offers them all.  To proofread, use
;; `purview-correct-all' or `purview-list-project-findings'.  After
;; `purview-add-language', misspellings in that language are mended too.
;;
;; The checking is done by the `purview' program, which `purview-install'
;; installs.  The mode runs it as a daemon.
;;
;; A typed word goes through these files:
;;
;;   purview-typing.el       The hooks catch the edit.
;;   purview-edits.el        Notes it, and that a word ended.
;;   purview-events.el       A timer sends a word event, and takes the reply.
;;   purview-markup.el       Chooses the text that goes with the event.
;;   purview-connection.el   Carries both over the daemon's socket.
;;   purview-autocorrect.el  Marks each error, and makes the safe corrections.
;;
;; They share the buffer's session, which is defined in purview-buffer.el.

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
(require 'purview-ignored)
(require 'purview-languages)
(require 'purview-marks)
(require 'purview-markup)
(require 'purview-proofread)
(require 'purview-sending)
(require 'purview-typing)

(autoload 'purview-add-language "purview-add-language"
  "Check another language too." t)
(autoload 'purview-doctor "purview-doctor"
  "Report on Purview's installation." t)
(autoload 'purview-install "purview-install"
  "Install or update Purview's program and its language model." t)
(autoload 'purview-cancel-install "purview-install"
  "Stop `purview-install'." t)
(autoload 'purview--offer-soon "purview-install")
(autoload 'purview--job-progress "purview-install")
(autoload 'purview-list-findings "purview-list"
  "List the findings of a thorough check of this buffer." t)
(autoload 'purview-list-project-findings "purview-list"
  "List the findings of a thorough check of this project." t)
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
  "The major modes, and those derived from them, where Purview is never on.
What is typed there is a command or a password."
  :group 'purview
  :type '(repeat symbol))

(defconst purview--hooks
  '((before-change-functions purview--before-change)
    (after-change-functions purview--after-change)
    (post-command-hook purview--show-language)
    (post-command-hook purview--after-command)
    ;; Last, since packages for multiple cursors edit from this hook.
    (post-command-hook purview--after-key 100)
    (window-scroll-functions purview--schedule-refresh)
    (window-configuration-change-hook purview--schedule-refresh)
    (eldoc-mode-hook purview--update-eldoc)
    (evil-local-mode-hook purview--set-up-evil)
    (clone-indirect-buffer-hook purview--remove-traces)
    (context-menu-functions purview-context-menu 90)
    (evil-insert-state-exit-hook purview--on-evil-insert-exit)
    (evil-replace-state-exit-hook purview--on-evil-insert-exit)
    (before-save-hook purview--before-save)
    (after-save-hook purview--after-save)
    (after-revert-hook purview--restore-ignored)
    (kill-buffer-hook purview--end-session)
    (change-major-mode-hook purview--turn-off))
  "What the mode adds to the buffer's hooks, as (HOOK FUNCTION [DEPTH]).")

(defvar purview-mode-map (make-sparse-keymap)
  "The keymap of `purview-mode'.  It has the menu, and binds no keys.")

(easy-menu-define nil purview-mode-map "Purview's menu."
  '("Purview"
    ["Correct Nearest Error..." purview-correct]
    ["Accept Suggestion" purview-accept :active (not buffer-read-only)]
    ["Next Error" purview-next]
    ["Previous Error" purview-previous]
    "--"
    ["Proofread..." purview-correct-all
     :label (if (use-region-p) "Proofread Region..." "Proofread Buffer...")]
    ["List Findings in Buffer" purview-list-findings]
    ["List Findings in Project" purview-list-project-findings]
    ["Check Afresh" purview-recheck]
    "--"
    ["Correct While Typing" purview-toggle-correcting
     :style toggle :selected (not (eq purview-auto 'off))]
    ["Take Back Correction" purview-take-back]
    ["List Corrections" purview-list-corrections]
    "--"
    ["Switch Dialect..." purview-switch-dialect]
    ["Add Language..." purview-add-language]
    ["Remove Saved Word..." purview-remove-word]
    ["Forget Habit..." purview-forget-habit]
    "--"
    ["Customize" (customize-group 'purview)]
    ["Diagnose Installation" purview-doctor]
    ["Turn Off" (purview-mode -1)]))

(defun purview--lighter ()
  "Return the mode's text for the mode line."
  (pcase purview--connection-state
    ((guard (bound-and-true-p purview--job))
     (concat " Purview:installing " (purview--job-progress)))
    ('ready (if-let* ((session purview--session)
                      ((purview--session-queued session))
                      (hold (purview--session-held-by session)))
                (propertize " Purview:held" 'help-echo
                            (format "A correction waits, because of %s" hold))
              (concat " Purview"
                      (and (eq purview-auto 'off) ":marking")
                      (when-let* ((language (purview--language-at-point)))
                        (concat ":" language))
                      (and (> purview--mark-count 0)
                           (format "[%d]" purview--mark-count)))))
    ('failed (propertize " Purview:off" 'face 'warning 'help-echo
                         purview--last-error))
    ('starting " Purview:starting")
    (_ " Purview:idle")))

;;;###autoload
(define-minor-mode purview-mode
  "Check English as you type, and correct clear typos behind the cursor.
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
    (user-error "%s" purview--unsupported-message))
  (pcase-dolist (`(,hook ,function ,depth)
                 (append purview--hooks (purview--sending-hooks)
                         (purview--review-hooks)))
    (if purview-mode
        (add-hook hook function depth t)
      (remove-hook hook function t)))
  (purview--update-eldoc)
  (if purview-mode
      (progn (purview--ensure-connection)
             (purview--set-up-evil)
             (purview--read-local-words)
             (purview--restore-ignored)
             (purview--current-session)
             (purview--schedule-refresh))
    (purview--end-session)
    (purview--remove-traces)
    (save-restriction
      (widen)
      (purview--unmark (point-min) (point-max))
      (purview--forget-languages (point-min) (point-max))
      (purview--forget-hidden)
      (purview--note-typed (point-min) (point-max))
      (purview--count-marks)
      (purview--forget-searches)
      (purview--show-context))))

(defun purview--turn-on ()
  "Turn the mode on if this buffer is in one of `purview-global-modes'."
  (when (and (apply #'derived-mode-p purview-global-modes)
             (not (string-prefix-p " " (buffer-name)))
             (not (purview--unsupported-p)))
    (purview-mode)))

;;;###autoload
(define-globalized-minor-mode global-purview-mode purview-mode purview--turn-on
  :group 'purview
  (when (and global-purview-mode (purview--unsupported-p))
    (setq global-purview-mode nil)
    (message "%s" purview--unsupported-message)))

(defun purview--turn-off ()
  "Turn the mode off in this buffer."
  (purview-mode -1))

(provide 'purview)
;;; purview.el ends here
