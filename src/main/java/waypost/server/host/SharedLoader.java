package waypost.server.host;

import java.beans.PropertyChangeListener;
import org.apache.catalina.Context;
import org.apache.catalina.Loader;

/**
 * Gives the WAR the server's own class loader, whose class path has the WAR's libraries. The server runs nothing else,
 * and this way the JVM's class-data archive covers them.
 */
final class SharedLoader implements Loader {
    private Context context;

    SharedLoader(Context context) {
        this.context = context;
    }

    @Override
    public ClassLoader getClassLoader() {
        return SharedLoader.class.getClassLoader();
    }

    @Override
    public Context getContext() {
        return context;
    }

    @Override
    public void setContext(Context owner) {
        context = owner;
    }

    @Override
    public boolean getDelegate() {
        return true;
    }

    @Override
    public void setDelegate(boolean delegate) {}

    @Override
    @SuppressWarnings("deprecation")
    public boolean getReloadable() {
        return false;
    }

    @Override
    @SuppressWarnings("deprecation")
    public void setReloadable(boolean reloadable) {}

    @Override
    public boolean modified() {
        return false;
    }

    @Override
    public void backgroundProcess() {}

    @Override
    public void addPropertyChangeListener(PropertyChangeListener listener) {}

    @Override
    public void removePropertyChangeListener(PropertyChangeListener listener) {}
}
