;; package-vc compiles the whole checkout, and not every Emacs heeds .elpaignore.
(("examples" (emacs-lisp-mode (no-byte-compile . t)))
 ("tests" (emacs-lisp-mode (no-byte-compile . t))))
