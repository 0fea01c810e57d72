import './styles/tokens.css';
import './styles/controls.css';
import './styles/shell.css';
import './styles/panes.css';
import './shell/app';
